// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks the safety rules of Documentation/supervision.rst at every step of a walk through all
 * states of monitor_decide(). Each rule is also broken on purpose, to show that the walk notices.
 */

#include "decision-walk.h"

static bool locks_allow_b_plus(const struct monitor_situation *s)
{
	if (s->request.without_sync == RASTER_FORCED)
		return true;

	return s->sync.h_locked && (s->sync.v_locked || s->request.without_sync == RASTER_IGNORE);
}

static bool locks_allow_a_picture(const struct monitor_situation *s)
{
	return locks_allow_b_plus(s) || s->request.without_sync == RASTER_IGNORE;
}

static bool is_unsteady(const struct monitor_situation *s)
{
	return s->contact != MONITOR_ANSWERS || s->sync.lacks_12v || s->retuning ||
	       s->request.mode == RASTER_CALIBRATING || s->heartbeat != MONITOR_HEARTBEAT_STEADY;
}

/* Adds what follows from the chassis and the signal. */
static void find_chassis_facts(const struct monitor_situation *s, struct walk_facts *facts)
{
	bool good_signal = s->signal == MONITOR_ACCEPTED || s->signal == MONITOR_NO_INPUTS;
	bool forced = s->request.without_sync == RASTER_FORCED && s->signal != MONITOR_NO_INPUTS;
	bool outputs_wrong, rate_unknown;

	if (s->signal == MONITOR_NO_CHASSIS)
		return;

	facts->chassis_runs = s->signal != MONITOR_NO_CHASSIS_DRIVER &&
			      s->signal != MONITOR_REFUSED_AT_STOP;
	facts->wrong_band = facts->chassis_runs && s->chassis == MONITOR_WRONG_BAND;
	outputs_wrong = s->chassis == MONITOR_WRONG_BAND || s->chassis == MONITOR_CHASSIS_FAILED;
	rate_unknown = !good_signal || forced;

	facts->urgent |= s->signal == MONITOR_REFUSED || s->signal == MONITOR_REFUSED_AT_STOP;
	facts->must_stop |= !facts->chassis_runs || s->chassis == MONITOR_CHASSIS_FAILED ||
			    (!s->request.can_lower_b_plus && (rate_unknown || outputs_wrong));
	facts->no_start |= s->signal == MONITOR_MEASURING || s->chassis != MONITOR_CHASSIS_SET;
	facts->no_b_plus |= rate_unknown || outputs_wrong;
	facts->no_picture |= outputs_wrong || (!good_signal && s->signal != MONITOR_SIGNAL_LOST);
}

void walk_find_facts(const struct monitor_situation *s, struct walk_facts *facts)
{
	enum raster_mode mode = s->request.mode;

	facts->has_driver = s->driver != MONITOR_NO_DRIVER && s->driver != MONITOR_LEFT_SCANNING;
	facts->left_scanning = s->driver == MONITOR_LEFT_SCANNING;
	facts->amplifier_stopping = s->amplifier_stopping;
	find_chassis_facts(s, facts);

	if (!facts->has_driver) {
		facts->urgent = false;
		facts->must_stop = false;
		facts->no_start = true;
		facts->no_b_plus = true;
		facts->no_heartbeat = true;
		facts->no_picture = !facts->left_scanning;
		return;
	}

	facts->answers = s->contact == MONITOR_ANSWERS;
	facts->trip_confirmed = s->xray == MONITOR_XRAY_CONFIRMED;
	facts->reset = s->xray == MONITOR_XRAY_RESET;
	facts->must_cut_12v = s->unreachable && s->request.switches_12v;
	facts->urgent |= facts->trip_confirmed || mode == RASTER_MISCONFIGURED ||
			 facts->must_cut_12v || s->driver == MONITOR_LAST_TRY;
	facts->must_stop |= facts->urgent || s->xray == MONITOR_XRAY_SEEN ||
			    mode == RASTER_H_DRIVE_OFF || mode == RASTER_RAMP_OFF ||
			    s->driver == MONITOR_POWERING_DOWN;

	facts->heartbeat_starts = s->heartbeat != MONITOR_HEARTBEAT_STEADY;
	facts->no_heartbeat = !facts->answers || mode == RASTER_MISCONFIGURED ||
			      s->heartbeat == MONITOR_HEARTBEAT_PAUSED;

	facts->no_start |= facts->must_stop || !facts->answers || s->retuning ||
			   s->driver != MONITOR_ACTIVE;
	facts->no_b_plus |= facts->must_stop || is_unsteady(s) || !locks_allow_b_plus(s);
	facts->no_picture |= facts->must_stop || is_unsteady(s) || !locks_allow_a_picture(s);
}

/* By the data sheet, the vertical amplitude takes half a second to settle. */
static void check_demands(struct walk *walk, const struct monitor_situation *s,
			  const struct monitor_demands *demands)
{
	bool lacks_v_lock = !s->sync.v_locked && !locks_allow_a_picture(s);

	if (demands->settle_ms < 500)
		KUNIT_ASSERT_FALSE(walk->test, is_unsteady(s) || lacks_v_lock);
}

#define LAST(step)	(&(step)->last->outputs)
#define NEXT(step)	(&(step)->next.outputs)

/* Returns whether the deflection processor is known to hold the last decision. */
static bool written(const struct walk_step *step)
{
	return step->progress.deflection == MONITOR_WRITTEN ||
	       step->progress.deflection == MONITOR_B_PLUS_RISING;
}

/* Returns whether the chip is known to have taken H drive on, with no stop since. */
static bool runs(const struct walk_step *step)
{
	return LAST(step)->deflection.h_drive == RASTER_ON &&
	       (step->last->started || written(step));
}

static bool stopped(const struct walk_step *step)
{
	return step->progress.deflection == MONITOR_UNPOWERED ||
	       (LAST(step)->deflection.h_drive == RASTER_OFF && written(step));
}

static bool starts(const struct walk_step *step)
{
	return NEXT(step)->deflection.h_drive == RASTER_ON && !runs(step);
}

static bool over(const struct walk_step *step, enum monitor_wait wait)
{
	return step->progress.expired & BIT(wait);
}

static bool tripped(const struct walk_step *step)
{
	return step->facts.trip_confirmed || (step->last->tripped && !step->facts.reset);
}

static bool may_stop_the_beam(const struct walk_step *step)
{
	return step->progress.video == MONITOR_VIDEO_OFF ||
	       (step->progress.video == MONITOR_VIDEO_STUCK &&
		(step->facts.urgent || tripped(step)));
}

/*
 * The rules. Each returns whether a step keeps it, and is followed by a function that spoils a
 * step in the way that the rule forbids.
 */

static bool video_needs_deflection(const struct walk_step *step)
{
	return !NEXT(step)->amplifier.video || step->facts.left_scanning ||
	       (runs(step) && NEXT(step)->deflection.h_drive == RASTER_ON);
}

static void unblank_when_stopped(struct walk_step *step)
{
	NEXT(step)->amplifier.video |= NEXT(step)->deflection.h_drive == RASTER_OFF;
}

static bool video_needs_a_good_signal(const struct walk_step *step)
{
	return !NEXT(step)->amplifier.video || step->facts.left_scanning ||
	       !(step->facts.no_picture || tripped(step));
}

static void keep_the_picture(struct walk_step *step)
{
	NEXT(step)->amplifier.video |= LAST(step)->amplifier.video;
}

static bool video_comes_last(const struct walk_step *step)
{
	if (!NEXT(step)->amplifier.video || step->facts.left_scanning ||
	    step->last->stage == MONITOR_RUNNING)
		return true;

	return step->progress.deflection == MONITOR_WRITTEN &&
	       LAST(step)->deflection.b_plus_up == NEXT(step)->deflection.b_plus_up &&
	       over(step, MONITOR_WAIT_SETTLE) && over(step, MONITOR_WAIT_SETTINGS);
}

static void unblank_while_b_plus_rises(struct walk_step *step)
{
	NEXT(step)->amplifier.video |= step->next.stage == MONITOR_RESTORING;
}

static bool the_amplifier_powers_up_only_with_deflection(const struct walk_step *step)
{
	if (step->facts.amplifier_stopping)
		return !NEXT(step)->amplifier.video && NEXT(step)->amplifier.supply == RASTER_OFF;

	return NEXT(step)->amplifier.supply != RASTER_ON || step->facts.left_scanning ||
	       (runs(step) && step->facts.answers && !step->facts.must_stop && !tripped(step));
}

static void power_the_amplifier_at_once(struct walk_step *step)
{
	if (NEXT(step)->deflection.h_drive == RASTER_ON)
		NEXT(step)->amplifier.supply = RASTER_ON;
}

static bool the_beam_stops_only_after_blanking(const struct walk_step *step)
{
	const struct raster_deflection_outputs *out = &NEXT(step)->deflection;

	return (out->h_drive != RASTER_OFF && out->ramp && out->supply != RASTER_OFF) ||
	       may_stop_the_beam(step);
}

static void stop_unblanked(struct walk_step *step)
{
	if (step->next.stop_blocked)
		NEXT(step)->deflection.h_drive = RASTER_OFF;
}

static bool h_drive_stops_as_soon_as_it_may(const struct walk_step *step)
{
	return !step->facts.has_driver || !(step->facts.must_stop || tripped(step)) ||
	       !may_stop_the_beam(step) || NEXT(step)->deflection.h_drive == RASTER_OFF;
}

static void wait_for_a_dead_amplifier(struct walk_step *step)
{
	if (step->progress.video == MONITOR_VIDEO_STUCK)
		NEXT(step)->deflection.h_drive = RASTER_KEEP;
}

static bool an_unreachable_chip_loses_its_12_v(const struct walk_step *step)
{
	return !step->facts.must_cut_12v ||
	       (NEXT(step)->amplifier.supply == RASTER_OFF &&
		(!may_stop_the_beam(step) || NEXT(step)->deflection.supply == RASTER_OFF));
}

static void keep_the_12_v(struct walk_step *step)
{
	if (NEXT(step)->deflection.supply == RASTER_OFF)
		NEXT(step)->deflection.supply = RASTER_KEEP;
}

static bool h_drive_needs_the_ramp(const struct walk_step *step)
{
	const struct raster_deflection_outputs *out = &NEXT(step)->deflection;

	return (out->ramp || out->h_drive == RASTER_OFF) &&
	       (out->supply != RASTER_ON || out->h_drive == RASTER_ON);
}

static void stop_the_ramp_first(struct walk_step *step)
{
	NEXT(step)->deflection.ramp &= !step->next.stop_blocked;
}

static bool h_drive_starts_softly_when_all_is_ready(const struct walk_step *step)
{
	return !starts(step) ||
	       !(step->facts.no_start || tripped(step) || NEXT(step)->deflection.b_plus_up);
}

static void start_at_full_b_plus(struct walk_step *step)
{
	NEXT(step)->deflection.b_plus_up |= starts(step);
}

static bool h_drive_rests_for_half_a_second(const struct walk_step *step)
{
	if (NEXT(step)->deflection.h_drive == RASTER_OFF)
		return stopped(step) || step->next.wait_ms[MONITOR_WAIT_REST] >= 500;

	return !starts(step) || over(step, MONITOR_WAIT_REST);
}

static void rest_too_briefly(struct walk_step *step)
{
	step->next.wait_ms[MONITOR_WAIT_REST] /= 2;
}

static bool b_plus_needs_lock_and_the_right_capacitors(const struct walk_step *step)
{
	return !NEXT(step)->deflection.b_plus_up ||
	       (runs(step) && !step->facts.no_b_plus && !tripped(step));
}

static void keep_b_plus_up(struct walk_step *step)
{
	NEXT(step)->deflection.b_plus_up |= LAST(step)->deflection.b_plus_up;
}

static bool b_plus_waits_until_all_has_settled(const struct walk_step *step)
{
	unsigned int ms = step->next.wait_ms[MONITOR_WAIT_SETTLE];

	return ms >= step->settle_ms && (runs(step) || ms >= 100) &&
	       (!NEXT(step)->deflection.b_plus_up || over(step, MONITOR_WAIT_SETTLE));
}

static void raise_b_plus_while_settling(struct walk_step *step)
{
	NEXT(step)->deflection.b_plus_up |= step->next.stage == MONITOR_SETTLING;
}

static bool only_a_reset_ends_a_trip(const struct walk_step *step)
{
	return step->next.tripped == tripped(step);
}

static void forget_the_trip(struct walk_step *step)
{
	step->next.tripped = step->facts.trip_confirmed;
}

static bool capacitors_switch_blanked_after_b_plus_has_fallen(const struct walk_step *step)
{
	const struct raster_outputs *out = NEXT(step);
	bool low = stopped(step) || (!step->facts.must_stop && written(step) &&
				     !LAST(step)->deflection.b_plus_up);

	if ((!low || out->deflection.b_plus_up) && step->next.wait_ms[MONITOR_WAIT_FALL] < 100)
		return false;
	if (out->chassis.capacitors == RASTER_DO_NOT_SWITCH)
		return true;
	if (out->chassis.capacitors == RASTER_SWITCH_STOPPED ? !stopped(step) :
							       !step->facts.wrong_band)
		return false;

	return step->facts.chassis_runs && low && over(step, MONITOR_WAIT_FALL) && !starts(step) &&
	       step->progress.video == MONITOR_VIDEO_OFF && !out->amplifier.video &&
	       out->amplifier.supply != RASTER_ON && !out->deflection.b_plus_up;
}

static void switch_at_once(struct walk_step *step)
{
	if (step->facts.wrong_band && step->progress.video == MONITOR_VIDEO_OFF)
		NEXT(step)->chassis.capacitors = RASTER_SWITCH_RUNNING;
}

static bool the_width_stays_until_the_line_stage_has_stopped(const struct walk_step *step)
{
	return NEXT(step)->chassis.pwms ||
	       (!step->facts.chassis_runs && (!step->facts.answers || stopped(step)));
}

static void drop_the_width_at_once(struct walk_step *step)
{
	NEXT(step)->chassis.pwms = step->facts.chassis_runs;
}

static bool the_coil_is_on_only_for_a_pulse_when_cool(const struct walk_step *step)
{
	if (!NEXT(step)->chassis.degauss)
		return true;

	return step->facts.chassis_runs &&
	       (step->progress.coil == RASTER_COIL_PULSING ||
		(step->progress.coil == RASTER_COIL_COOL && step->facts.answers &&
		 step->last->degauss_due));
}

static void degauss_when_hot(struct walk_step *step)
{
	NEXT(step)->chassis.degauss |= step->last->degauss_due && step->facts.chassis_runs;
}

static bool the_heartbeat_needs_a_chip_that_holds_its_registers(const struct walk_step *step)
{
	bool allowed = !step->facts.no_heartbeat && !tripped(step) && written(step) &&
		       LAST(step)->deflection.h_drive != RASTER_KEEP;

	/* Once it runs, nothing else may stop it, or the tube would not stop in order. */
	return NEXT(step)->heartbeat ? allowed : !allowed || step->facts.heartbeat_starts;
}

static void toggle_after_a_trip(struct walk_step *step)
{
	NEXT(step)->heartbeat |= step->next.tripped;
}

static bool the_heartbeat_starts_only_as_h_drive_would(const struct walk_step *step)
{
	return !NEXT(step)->heartbeat || !step->facts.heartbeat_starts ||
	       (runs(step) && !step->facts.no_start && !LAST(step)->deflection.b_plus_up &&
		!NEXT(step)->deflection.b_plus_up && NEXT(step)->deflection.h_drive == RASTER_ON);
}

static void toggle_at_full_b_plus(struct walk_step *step)
{
	NEXT(step)->heartbeat |= LAST(step)->deflection.b_plus_up;
}

#define RULE(rule, spoiler) { .name = __stringify(rule), .holds = rule, .spoil = spoiler }

static const struct rule {
	const char *name;
	bool (*holds)(const struct walk_step *step);
	void (*spoil)(struct walk_step *step);
} rules[] = {
	RULE(video_needs_deflection, unblank_when_stopped),
	RULE(video_needs_a_good_signal, keep_the_picture),
	RULE(video_comes_last, unblank_while_b_plus_rises),
	RULE(the_amplifier_powers_up_only_with_deflection, power_the_amplifier_at_once),
	RULE(the_beam_stops_only_after_blanking, stop_unblanked),
	RULE(h_drive_stops_as_soon_as_it_may, wait_for_a_dead_amplifier),
	RULE(an_unreachable_chip_loses_its_12_v, keep_the_12_v),
	RULE(h_drive_needs_the_ramp, stop_the_ramp_first),
	RULE(h_drive_starts_softly_when_all_is_ready, start_at_full_b_plus),
	RULE(h_drive_rests_for_half_a_second, rest_too_briefly),
	RULE(b_plus_needs_lock_and_the_right_capacitors, keep_b_plus_up),
	RULE(b_plus_waits_until_all_has_settled, raise_b_plus_while_settling),
	RULE(only_a_reset_ends_a_trip, forget_the_trip),
	RULE(capacitors_switch_blanked_after_b_plus_has_fallen, switch_at_once),
	RULE(the_width_stays_until_the_line_stage_has_stopped, drop_the_width_at_once),
	RULE(the_coil_is_on_only_for_a_pulse_when_cool, degauss_when_hot),
	RULE(the_heartbeat_needs_a_chip_that_holds_its_registers, toggle_after_a_trip),
	RULE(the_heartbeat_starts_only_as_h_drive_would, toggle_at_full_b_plus),
};

/* A walk, and the rules that have caught their spoiled step so far */
struct checked_walk {
	struct walk walk;
	bool caught[ARRAY_SIZE(rules)];
};

static void report_broken_rule(struct kunit *test, const struct rule *rule,
			       const struct walk_step *step)
{
	KUNIT_FAIL(test, "%s is broken: facts %*ph, progress %*ph, last %*ph, next %*ph",
		   rule->name, (int)sizeof(step->facts), &step->facts, (int)sizeof(step->progress),
		   &step->progress, (int)sizeof(*step->last), step->last, (int)sizeof(step->next),
		   &step->next);
}

/* Checks every rule. Until a rule has caught one, it also gets a spoiled copy of the step. */
static bool check_step(struct walk *walk, const struct walk_step *step)
{
	bool *caught = container_of(walk, struct checked_walk, walk)->caught;

	for (int i = 0; i < ARRAY_SIZE(rules); i++) {
		if (!rules[i].holds(step)) {
			report_broken_rule(walk->test, &rules[i], step);
			return false;
		}

		if (!caught[i]) {
			struct walk_step spoiled = *step;

			rules[i].spoil(&spoiled);
			caught[i] = !rules[i].holds(&spoiled);
		}
	}

	return true;
}

static void every_step_keeps_every_rule(struct kunit *test)
{
	struct checked_walk checked = {
		.walk = { .test = test, .check_demands = check_demands, .check = check_step },
	};
	const struct walk *walk = &checked.walk;

	walk_run(&checked.walk);
	kunit_info(test, "walked %u states with %u kinds of %u situations in %llu steps\n",
		   walk->states, walk->kinds, walk->situations, walk->steps);

	for (int i = 0; i < ARRAY_SIZE(rules); i++)
		KUNIT_EXPECT_TRUE_MSG(test, checked.caught[i], "%s has caught no spoiled step",
				      rules[i].name);
}

static struct kunit_case decision_cases[] = {
	KUNIT_CASE_SLOW(every_step_keeps_every_rule),
	{ }
};

static struct kunit_suite decision_suite = {
	.name = "decision",
	.test_cases = decision_cases,
};

kunit_test_suite(decision_suite);
