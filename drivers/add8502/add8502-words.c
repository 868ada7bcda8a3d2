// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the SPI words that take the ADD8502 from one state to another. No I/O. */

#include "add8502.h"

/**
 * add8502_plan_words - choose the fewest words that never leave the outputs half updated
 * @in_chip: what the chip holds; receives what it will hold after the words
 * @needs_rewrite: ignore @in_chip and load everything
 * @want: the state that the controls ask for
 * @words: receives up to ADD8502_MAX_WORDS words
 *
 * Return: the number of words.
 */
unsigned int add8502_plan_words(struct add8502_dac_state *in_chip, bool needs_rewrite,
				const struct add8502_dac_state *want, struct add8502_word *words)
{
	bool new_a = needs_rewrite || in_chip->a != want->a;
	bool new_b = needs_rewrite || in_chip->b != want->b;
	unsigned int n = 0;

	if (want->asleep && !needs_rewrite) {
		/* Send no new codes while asleep: the word that wakes the chip can carry one. */
		if (!in_chip->asleep)
			words[n++] = (struct add8502_word){ ADD8502_SLEEP };
		in_chip->asleep = true;
		return n;
	}

	if (want->asleep) {
		words[n++] = (struct add8502_word){ ADD8502_SLEEP };
		words[n++] = (struct add8502_word){ ADD8502_LOAD_A, want->a };
		words[n++] = (struct add8502_word){ ADD8502_LOAD_B, want->b };
	} else if (new_a && new_b && want->a == want->b) {
		words[n++] = (struct add8502_word){ ADD8502_LOAD_BOTH_UPDATE, want->a };
	} else if (new_a && new_b) {
		words[n++] = (struct add8502_word){ ADD8502_LOAD_A, want->a };
		words[n++] = (struct add8502_word){ ADD8502_LOAD_B_UPDATE, want->b };
	} else if (new_a) {
		words[n++] = (struct add8502_word){ ADD8502_LOAD_A_UPDATE, want->a };
	} else if (new_b) {
		words[n++] = (struct add8502_word){ ADD8502_LOAD_B_UPDATE, want->b };
	} else if (in_chip->asleep) {
		/* Do not use the plain wake command: the DAC registers may be out of date. */
		words[n++] = (struct add8502_word){ ADD8502_UPDATE };
	}

	*in_chip = *want;

	return n;
}
