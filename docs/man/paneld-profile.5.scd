paneld-profile(5)

; SPDX-License-Identifier: MIT

# NAME

paneld-profile - the limits and pins of a panel model

# SYNOPSIS

_/usr/share/paneld/profiles/\*.ini_++
_/etc/paneld/profiles/\*.ini_

# DESCRIPTION

A profile holds what a panel's datasheet allows. It has the syntax and size
limits of *paneld.conf*(5), and a _range_ is written _min_-_max_. *systemctl
reload paneld* reads the profiles again. A file with a fault is reported with
its line and left out; the others still count.

A panel gets the profile that lists its EDID's vendor and product code. If
several do, the last wins: the directories are read in the order above, and up
to 4096 files in each by name. *panelctl edid* says which matches and why.

Any other panel gets the profile *generic*: the defaults below, no pins, and only
such added modes as its own EDID shows evidence for.

A file in _/etc_ with the name of a shipped one replaces it. If it has no
*[panel]* section, it amends it instead, key by key.

# SECTIONS

Only *[panel]* is required.

## [panel]

*name* = _text_
	The model, in at most 47 bytes.

*edid* = _vendor_ _product_[, ...]
	Three letters and a hexadecimal code, as in *CSW 0x1632* or *CSW1632*.
	Up to 16 panels; the key may be repeated.

## [backlight]

*duty* = _range_
	The PWM duty in percent, from 0.01. It also limits a kernel backlight.
	Default: 1-100.

*frequency* = _range_
	The PWM frequency in Hz. Default: 200-2000.

*nits* = _number_
	White at full duty, in cd/m². Default: the EDID's HDR luminance, if any.

*watts* = _number_
	LED power at full duty.

## [refresh]

*sync-range* = _range_
	What adaptive sync and added modes may span, in Hz. It may be wider than
	the EDID's range, which is the default.

## [timing]

The limits for *panelctl refresh add*. Give either *limits* or all of the other
three. Without them, a mode's timing comes from the panel's own modes and sync
range, inside *sync-range* if that is given, and its first use is a trial.

*limits* = *edid*
	Use the EDID's range limits (descriptor 0xFD).

*clock* = _range_
	The pixel clock, in MHz.

*lines* = _range_
	The lines in a frame, with blanking.

*line-length* = _range_
	The clocks in a line, with blanking.

## [feature NAME]

A switch on a pin of the panel's connector; up to 8. NAME is a letter and up to
22 letters, digits and dashes, but not *backlight*. It is the name for *panelctl
feature* and for *[pins]* in *paneld.conf*(5). Two have a meaning: *overdrive*
may also be reached through a laptop's firmware, and *self-test* needs an
administrator and is never restored.

*pin* = _number_
	The connector's pin, 1 to 63. No two features share one.

*active* = *high*|*low*
	The level that switches it on. Required.

## [pins]

A profile that puts a feature on one of these is refused. An amendment can add
to them and cannot take any away.

*ground* = _number_[, ...]
	Pins that are ground here, and a feature on similar models.

*reserved* = _number_[, ...]
	Pins that must never be driven.

# EXAMPLES

To correct one figure, in _/etc/paneld/profiles/MNG007DA5-1.ini_:

```
[backlight]
nits = 500
```

# SEE ALSO

*panelctl*(1), *paneld.conf*(5), *paneld*(8)
