// SPDX-License-Identifier: GPL-2.0-only
/* The board's SPI controller, which like many has only 8-bit words. */

#include <linux/of.h>

#include "sim.h"

/* Checks the SPI mode and clock, and sends the bytes of one chip select to the ADD8502. */
static int sim_spi_send_frame(struct sim_board *board, struct spi_device *spi, u8 *frame,
			      unsigned int len, unsigned int hz)
{
	struct sim_chip *chip = &board->chips[SIM_ADD8502];
	unsigned int mode = spi->mode & SPI_MODE_X_MASK;

	/* The chip samples on rising edges, which modes 0 and 3 both give it. */
	if (hz > chip->model->max_hz || mode == SPI_MODE_1 || mode == SPI_MODE_2) {
		rt_mutex_lock(&board->lock);
		sim_report_violation(board, "add8502: SPI mode %u at %u Hz", mode, hz);
		rt_mutex_unlock(&board->lock);
	}

	return sim_transfer(chip, frame, len, false);
}

/* Splits @message at each end of chip select, since the chip acts on each part as a whole. */
static int sim_spi_transfer(struct spi_controller *spi, struct spi_message *message)
{
	struct sim_board *board = spi_controller_get_devdata(spi);
	unsigned int len = 0, hz = 0;
	struct spi_transfer *xfer;
	u8 frame[SIM_EVENT_BYTES];
	int ret = 0;

	list_for_each_entry(xfer, &message->transfers, transfer_list) {
		const u8 *tx = xfer->tx_buf;

		for (unsigned int i = 0; i < xfer->len && len < sizeof(frame); i++)
			frame[len++] = tx ? tx[i] : 0;
		if (xfer->rx_buf)
			memset(xfer->rx_buf, 0, xfer->len);
		hz = max(hz, xfer->speed_hz);

		if (xfer->cs_change || list_is_last(&xfer->transfer_list, &message->transfers)) {
			ret = sim_spi_send_frame(board, message->spi, frame, len, hz);
			if (ret)
				break;
			len = 0;
			hz = 0;
		}
		message->actual_length += xfer->len;
	}

	message->status = ret;
	spi_finalize_current_message(spi);

	return 0;
}

static void sim_spi_put_node(void *node)
{
	of_node_put(node);
}

int devm_sim_spi_add(struct sim_board *board)
{
	struct device_node *node = of_get_child_by_name(board->dev->of_node, "spi");
	struct spi_controller *spi;
	int ret;

	ret = devm_add_action_or_reset(board->dev, sim_spi_put_node, node);
	if (ret)
		return ret;

	spi = __devm_spi_alloc_controller(board->dev, 0, false);
	if (!spi)
		return -ENOMEM;

	spi_controller_set_devdata(spi, board);
	device_set_node(&spi->dev, of_fwnode_handle(node));
	spi->bus_num = SIM_FIRST_BUS + board->id;
	spi->num_chipselect = 1;
	spi->mode_bits = SPI_CPOL | SPI_CPHA;
	spi->bits_per_word_mask = SPI_BPW_MASK(8);
	spi->max_speed_hz = 50000000;
	spi->transfer_one_message = sim_spi_transfer;
	board->spi = spi;

	return devm_spi_register_controller(board->dev, spi);
}
