// SPDX-License-Identifier: MIT
/* A PWM controller whose one channel is wired to the panel's dimming pin. */
#include <linux/module.h>
#include <linux/pwm.h>

#include "laptop.h"

static int apply(struct pwm_chip *chip, struct pwm_device *channel, const struct pwm_state *state)
{
	struct pwm_state *registers = pwmchip_get_drvdata(chip);

	*registers = *state;
	record("pwm enabled=%d period=%llu duty=%llu inverted=%d", state->enabled, state->period,
	       state->duty_cycle, state->polarity == PWM_POLARITY_INVERSED);
	return 0;
}

static int get_state(struct pwm_chip *chip, struct pwm_device *channel, struct pwm_state *state)
{
	const struct pwm_state *registers = pwmchip_get_drvdata(chip);

	*state = *registers;
	return 0;
}

static const struct pwm_ops operations = {
	.apply = apply,
	.get_state = get_state,
};

static int pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip;

	if (!laptop_may_bind(pdev))
		return -ENODEV;

	chip = devm_pwmchip_alloc(&pdev->dev, 1, sizeof(struct pwm_state));
	if (IS_ERR(chip))
		return PTR_ERR(chip);
	chip->ops = &operations;
	return devm_pwmchip_add(&pdev->dev, chip);
}

struct platform_driver laptop_pwm_driver = {
	.driver = { .name = "paneld-pwm" },
	.probe = pwm_probe,
};
