/* SPDX-License-Identifier: MIT */
#include "daemon/policy/stack.h"

#include <math.h>

void stack_init(struct stack *stack)
{
	for (int i = 0; i < SITUATIONS; i++) {
		struct overlay *rule = &stack->rules[i];

		rule->above = i + 1 < SITUATIONS ? rule + 1 : NULL;
		rule->only_lowers = situation_saves_power(i);
		TEXT_SET(rule->name, "%s", situation_name(i));
	}
	stack->dim.kind = OVERLAY_DIM;
	stack->dim.only_lowers = true;
}

static void touch(struct stack *stack, const struct overlay *overlay)
{
	FOR_EACH_SETTING (item, &overlay->values)
		if (overlay->in_force && settings_get(&stack->touched, item->name) != 1)
			(void)settings_put(&stack->touched, item->name,
					   overlay->kind == OVERLAY_HOLD);
}

void stack_set_in_force(struct stack *stack, struct overlay *overlay, bool in_force)
{
	if (overlay->in_force == in_force)
		return;
	overlay->in_force = true;
	touch(stack, overlay);
	overlay->in_force = in_force;
}

void stack_set_rule(struct stack *stack, enum situation situation,
		    const struct settings *configured, const struct settings *user)
{
	struct overlay *rule = &stack->rules[situation];
	struct settings values = *configured;

	FOR_EACH_SETTING (item, user)
		(void)settings_put_item(&values, item);
	if (settings_equal(&values, &rule->values))
		return;
	touch(stack, rule);
	rule->values = values;
	rule->serial = ++stack->counter;
	touch(stack, rule);
}

void stack_set_situation(struct stack *stack, enum situation situation, bool holds)
{
	struct overlay *rule = &stack->rules[situation];

	if (rule->in_force != holds)
		rule->serial = ++stack->counter;
	stack_set_in_force(stack, rule, holds);
}

/* The pointer to overlay, or with NULL the end of the list. */
static struct overlay **find_link(struct stack *stack, const struct overlay *overlay)
{
	struct overlay **link = &stack->rules[0].above;

	while (*link != overlay)
		link = &(*link)->above;
	return link;
}

void stack_push(struct stack *stack, struct overlay *overlay)
{
	overlay->serial = ++stack->counter;
	*find_link(stack, NULL) = overlay;
}

void stack_remove(struct stack *stack, struct overlay *overlay)
{
	struct overlay **link = find_link(stack, overlay);

	stack_set_in_force(stack, overlay, false);
	*link = TAKE_PTR(overlay->above);
	overlay->serial = 0;
}

void stack_dim(struct stack *stack, double level)
{
	if (stack->dim.in_force)
		level = fmin(level, settings_get(&stack->dim.values, SETTING_BRIGHTNESS));
	(void)stack_undim(stack);
	(void)settings_put(&stack->dim.values, SETTING_BRIGHTNESS, level);
	stack_push(stack, &stack->dim);
}

bool stack_undim(struct stack *stack)
{
	if (stack->dim.serial == 0)
		return false;
	stack_remove(stack, &stack->dim);
	return true;
}

bool stack_is_volatile(const struct stack *stack)
{
	FOR_EACH_OVERLAY (each, stack)
		if (each->in_force && each->values.count > 0 &&
		    each != &stack->rules[SITUATION_AC] && each != &stack->rules[SITUATION_BATTERY])
			return true;
	return false;
}
