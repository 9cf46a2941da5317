paneld.conf(5)

; SPDX-License-Identifier: MIT

# NAME

paneld.conf - configuration of the display panel daemon

# SYNOPSIS

_/etc/paneld/paneld.conf_

# DESCRIPTION

The file is optional, and a laptop needs none. It holds preferences and wiring;
facts about a panel model belong in a *paneld-profile*(5). There is a commented
example in _/usr/share/doc/paneld/examples_.

*systemctl reload paneld* applies a change. If the file has a fault, the reload
fails, the journal names the file and line, and the old configuration stays in
force. At start *paneld*(8) runs with the valid lines, and *panelctl status*
lists the others.

# SYNTAX

A line is a [_section_] heading, a _key_ = _value_ setting, or a comment that
begins with *#* or *;*. A comment may also follow a value. If a key is given
twice, the last value counts. An unknown section or key is a fault.

- Sections, keys and keywords may be in either case, and have *\_* for *-*. The
  names of devices and GPIO lines are taken exactly.
- Lines may be indented, and a value may be quoted. Quote one that holds *#* or
  *;*.
- A number may have its unit (*40%*, *1000 Hz*) and a decimal point or comma.
  *1,000* is refused as ambiguous.
- A switch is *on*, *yes*, *true*, *enabled* or *1*; or *off*, *no*, *false*,
  *disabled* or *0*.
- The text is UTF-8 or UTF-16, with or without a byte-order mark, and with any
  line ends. Comments may be in any code page.

A file has at most 256 KiB, and a line at most 190 bytes besides its indentation
and comment.

# SECTIONS

With several built-in panels, *device*, *[pwm]* and *[pins]* apply to the main
one, and the rest to all. The main one is the first that paneld finds, by
connector name; while it is disconnected, no other takes its devices or pins.

## [panel]

*connector* = _name_
	The main panel is on this connector, whatever its kind: *DP-1* for an
	adapter board, or *card1-DP-1* to name the card too. Default: *auto*, as
	in *paneld*(8).

## [backlight]

*device* = _name_|*auto*
	The device in _/sys/class/backlight_ to use instead of the automatic
	choice. If it is missing, paneld waits for it and uses no other.

*min* = _percent_
	The floor for every request, 0 to 100. It can only raise the floor of a
	panel that has a profile. The generic profile's 1 % it can also lower,
	for a backlight that is still lit at raw 0.

*max* = _percent_
	The ceiling for every request, 1 to 100. Default: the profile's.

*fade* = _ms_
	How long *up*, *down*, keys and automatic changes take, 0 to 60000.
	Default: 200.

## [keys]

*handle* = *never*|*console*|*always*
	When paneld acts on the brightness keys. *console* means while no
	graphical session is active. Default: *never*, because a desktop that
	acts on them too would double each step.

## [on-ac], [on-battery], [on-power-saver], [on-performance], [on-game], [on-low-battery]

Each section is a rule, which is in force while its situation lasts: a power
source, a power profile, a client of GameMode, or a low battery. Where two rules
name a setting, the later in this heading wins. When a rule ends, your own value
comes back; what it sets is never saved as your choice. A choice by hand takes
effect at once. Against a rule it stands until the situation ends, except that
under *[on-ac]* it is saved.

*panelctl rule* outranks these sections key by key. The power source is judged
as UPower judges it, so a charging battery means AC. USB-C supplies count as AC;
the battery of a mouse or a pen does not count at all. Every key is optional.

*brightness* = _percent_|_luminance_|*min*|*max*
	A luminance is written as 200nits.
	For battery, power-saver and low-battery it only ever lowers the level.

*refresh* = _hz_|*min*|*max*
	One of the panel's modes, within 1 Hz; or its slowest or fastest.

*vrr* = *on*|*off*|*auto*
	Adaptive sync. *auto* leaves it to the compositor, as in *panelctl*(1).

*ambient* = *on*|*off*
	Whether brightness follows the light sensor.

*overdrive* = *on*|*off*
	Where it can be reached. Any other switch of a profile is a key too,
	except the self-test.

## [power]

*low-battery* = _percent_
	The battery is low at this charge and below. 1 to 100; default: 20.

## [state]

*restore* = *on*|*off*
	Whether the saved settings are put back at start. Default: *on*.

## [refresh]

*console* = *on*|*off*
	Whether saved choices and rules set the refresh rate and adaptive
	sync on a bare console. Turn it on only where no compositor will come:
	one that starts at that moment could be refused the device. Default:
	*off*, and they wait for *paneld-agent*(1). Requests by hand and holds work
	either way.

## [pwm]

For a board that wires the panel's PWM input to the SoC; it takes the place of
the kernel's backlight device. *chip* and *channel* are both required.

*chip* = _name_
	A chip in _/sys/class/pwm_, or its parent device. The parent's name is
	the same on every boot; the chip's number need not be.

*channel* = _number_
	0 to 1023.

*frequency* = _hz_
	Within the profile's limits. Default: 1000. A frequency that was set with
	*panelctl pwm* is saved and outranks this one, until a reload finds this
	one edited.

## [pins]

Each value is a GPIO line's name, or _chip_:_offset_. The polarity comes from
the profile. There are at most 16 pins, each on a line of its own.

*backlight* = _line_
	The backlight's enable pin, beside *[pwm]*.

_feature_ = _line_
	A switch of the profile, such as *overdrive*, *self-test*, *abot* or
	*apolc*. If the connected panel's profile lacks it, the line is never
	requested, since that pin may be ground; paneld warns and goes on.

# EXAMPLES

Save power on battery:

```
[on-battery]
brightness = 40
refresh = 60
overdrive = off
```

Keep clear of the top of the range, where some drivers go dark:

```
[backlight]
max = 98
```

# SEE ALSO

*panelctl*(1), *paneld-profile*(5), *paneld*(8)
