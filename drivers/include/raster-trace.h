/* SPDX-License-Identifier: GPL-2.0-only */
/* Defines the trace events in events/raster/. See Documentation/troubleshooting.rst. */

#undef TRACE_SYSTEM
#define TRACE_SYSTEM raster

#if !defined(RASTER_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define RASTER_TRACE_H

#include <linux/tracepoint.h>

#include "raster-compat.h"

TRACE_EVENT(raster_state,
	    TP_PROTO(const char *device, const char *state, const char *cause),
	    TP_ARGS(device, state, cause),
	    TP_STRUCT__entry(__string(device, device)
			     __string(state, state)
			     __string(cause, cause)),
	    TP_fast_assign(raster_assign_str(device);
			   raster_assign_str(state);
			   raster_assign_str(cause);),
	    TP_printk("%s state=%s cause=%s", __get_str(device), __get_str(state),
		      __get_str(cause)));

TRACE_EVENT(raster_update,
	    TP_PROTO(const char *device, const char *reason, int result, const char *values),
	    TP_ARGS(device, reason, result, values),
	    TP_STRUCT__entry(__string(device, device)
			     __string(reason, reason)
			     __field(int, result)
			     __string(values, values)),
	    TP_fast_assign(raster_assign_str(device);
			   raster_assign_str(reason);
			   __entry->result = result;
			   raster_assign_str(values);),
	    TP_printk("%s reason=%s result=%d%s", __get_str(device), __get_str(reason),
		      __entry->result, __get_str(values)));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE raster-trace
#include <trace/define_trace.h>
