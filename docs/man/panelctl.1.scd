panelctl(1)

; SPDX-License-Identifier: MIT

# NAME

panelctl - control the built-in display panel

# SYNOPSIS

*panelctl* [_option_...] [_command_] [_value_...]

# DESCRIPTION

*panelctl* reads and changes the brightness, overdrive, refresh rate and
adaptive sync of a built-in panel, through *paneld*(8).

Without a value a command prints the current one, bare, for scripts: *40*,
*37.5*, *on*, *165*, *48-165*. With a value it returns, silently, once the
hardware has taken it or the fade has begun. Errors go to standard error.

Anyone may read. Root and the user of the active local session may change
everyday settings. The self-test and whatever changes the EDID need an
administrator; on a terminal, *panelctl* asks for the password through
*pkttyagent*(1) if the session has no agent of its own.

# COMMANDS

*status*
	Show the panel, its profile, brightness, switches, refresh rate and sync
	range, and for anything that is unavailable, why. This is the default.

	Nits and watts are the datasheet's figures scaled by the brightness.
	Through a kernel backlight the brightness need not be the duty, so they
	are marked as estimated.

	Below a setting it names the rule, hold or dimming that decides it. A rule
	that cannot work on this panel is a warning, here and in *doctor*.

*brightness* [_value_] [*--fade* _ms_]
	Print or set the brightness, in percent of the backlight's range. Every
	_value_ is clamped to the panel's limits.

	- *40*, *40%*, *37.5*: that level, from 0 to 100. 0 is the dimmest level
	  that is still lit.
	- *+5*, *-5*, *+5%*, *5%+*, *5%-*: percentage points more or less.
	- *up*, *down*: one of twenty steps that are even in perceived lightness.
	- *min*, *max*: the panel's limits.
	- *200nits*: a luminance, where the panel's is known.

	*up* and *down* fade for the time set in *paneld.conf*(5); the others
	apply at once unless *--fade* is given.

*backlight* [*on*|*off*]
	Print or switch the backlight. The level is kept while it is off. Setting
	one does not light the screen, but a step up does.

*pwm* [_hz_]
	Print or set the PWM frequency, on a board where paneld owns the PWM.

*overdrive* [*on*|*off*|*toggle*]
	Print or switch overdrive. *od* is the same command.

*feature* [_name_ [*on*|*off*|*toggle*]]
	List the profile's switches, print one, or set it. The shipped profiles
	know *overdrive*, *self-test*, *abot* and *apolc*.

*refresh* [_hz_|*min*|*max*|*toggle*]
	Print the refresh rate, or choose the panel's mode that is within 1 Hz
	of _hz_. A rate such as 165.02 Hz is printed as *165*; JSON has the
	exact one. *min* and *max* are the slowest and fastest rates, and *toggle*
	goes between those two.

*refresh add* _hz_
	Add a mode for which the profile or the panel's own EDID shows a safe
	timing, or mend one that Linux ignores. *status* shows the rates that can
	be added. See *CHANGING THE EDID* and *THE TRIAL*.

*refresh keep*
	Confirm the rate that is on trial. It fails if there is none.

*refresh revert*
	End the trial, and go back now.

*vrr* [*on*|*off*|*auto*]
	Print or switch adaptive sync. With *auto* the compositor uses it where
	it thinks fit, which is mostly in full screen; bare *vrr* prints *on* for
	that too. Where a desktop offers only that kind, as GNOME does, *vrr on*
	gives it and says so. Where there is no such kind, *vrr auto* fails.

*vrr range* [_min_-_max_|*reset*]
	Print the adaptive-sync range that the driver uses, or set it within
	what the profile allows. *reset* also removes added modes. See
	*CHANGING THE EDID*.

*ambient* [*on*|*off*]
	Print or switch whether brightness follows the light sensor.

*hold* _setting_=_value_... -- _command_...
	Run _command_ with these settings, and put everything back when it ends.
	See *HOLDS AND RULES*.

*rule* [_situation_ [_setting_=_value_...|*clear*]]
	List the rules, all or those of one situation, with their source and
	whether they are in force; or set them. _setting_= with no value takes one
	of yours out, and *clear* all of yours for that situation. See *HOLDS AND
	RULES*.

*dim* [_percent_]
	Fade down to _percent_, 10 by default, for an idle daemon. It never
	brightens and is not saved. *undim*, a brightness that you choose, or the
	end of your login ends it.

*undim*
	End the dimming, if there is any.

*monitor*
	Print the state as lines of "_name_ _value_", then a line for each value
	that changes. The names are *panel*, *brightness*, *backlight*, *pwm*,
	*ambient*, *refresh*, *vrr*, *vrr-range*, *override* and those of the
	switches. A value may be *unknown* or *unavailable*.

	While a setting has a reason there is also a line such as "reason refresh
	rule battery", "reason refresh hold mpv" or "reason brightness dim". After a
	choice by hand, "overridden" stands before the kind. "reason refresh none"
	marks the end.

	While the panel, the daemon or the bus is gone it prints "panel
	unavailable (_reason_)" and waits, then prints the whole state again. It
	ends when it is interrupted or its output is closed.

*edid* [_file_ [_option_...]]
	Decode the panel's EDID, and say which profile matches it and why, which
	modes Linux ignores, and which rates can be added.

	A _file_ needs no daemon and no privileges; *-* is standard input. It may
	be binary, plain hex, or the output of *edid-decode*, *xrandr --verbose*
	or *xxd*, or a log of Xorg or the kernel that holds a dump, of at most
	1 MiB. These options edit it:

	*--add* _hz_
		Add a mode, as *refresh add* does; up to eight times.

	*--range* _min_-_max_
		Set the adaptive-sync range, as *vrr range* does.

	*--output* _out_
		Write the EDID there in binary, and decode what was written. The
		other two need this. A refusal writes nothing. *-* is standard
		output, which then gets only the EDID.

	Nothing is installed, and there is no trial: keep a way to boot without
	the edited EDID.

*doctor* [*--report* [_file_]]
	Check the service, its files and devices, permissions, the panel, profile,
	backlight, GNOME Shell's extension, overdrive, sync, agent and EDID
	override, and say how to mend each fault. A _note_ is a limit of the
	machine or a thing worth knowing; a _fault_ gives exit status 1. If the
	machine has other backlights, a note names them, with the line that
	switches to one. Another names a mode of the panel that Linux ignores.

	*--report* writes a text file for a bug report instead, and faults do not
	change the exit status. It holds the findings; the cards, connectors,
	EDIDs, backlights, overdrive switches, PWM and GPIO chips and power
	supplies, with their drivers; the kernel's release and its options for
	displays; and the configuration without its comments. Serial numbers in
	EDIDs are blanked, and the batteries of peripherals lose their names. It
	needs neither root nor a running daemon.

	_file_ is _paneld-report.txt_ by default, and *-* is standard output. An
	existing file is replaced only if it is a report.

# OPTIONS

Options may stand before or after the command. *-5* is a value, and so is
everything after *--*, except in *hold*, where the command follows.

*--json*
	Print one line of JSON; see *JSON*.

*--panel* _id_|_connector_
	Use this panel instead of the main one: an ID as *status* shows it
	(*CSW1632*), or a connector (*eDP-1*, *card1-eDP-1*). *hold*, *rule*,
	*dim* and *undim* apply to every panel, and refuse this option.

*--fade* _ms_
	With a new brightness, fade for 0 to 60000 milliseconds.

*--report*
	With *doctor*, write a file for a bug report.

*-h*, *--help*
	Print a summary, or the help of the command that is named. *panelctl
	help* [_command_] does the same.

*--version*
	Print the version.

# HOLDS AND RULES

Both take these settings:

- *brightness*: *40*, *40%*, *300nits*, *min* or *max*
- *refresh*: *60*, *min* or *max*
- *vrr*: *on*, *off* or *auto*
- *ambient*, *overdrive* (or *od*) and the profiles' other switches: *on* or
  *off*

A _situation_ is *ac*, *battery*, *power-saver*, *performance*, *game* or
*low-battery*. Your rules are saved, and outrank those in *paneld.conf*(5) key
by key; that page says what each situation means and which one wins.

A hold is never saved, and outranks the rules. Of several, the latest wins. It
lasts as long as *panelctl* does, so killing that ends the hold. It is taken
again if the daemon restarts or starts late, and is in force only while your
session is the active one.

The command gets the streams and the environment of *panelctl* unchanged, and
the signals that are sent to it. A setting that the machine lacks, a missing
daemon or a lack of rights is a warning on standard error, and the command still
runs. A malformed value, or a name that no profile knows, gives exit status 2,
and the command does not run.

# CHANGING THE EDID

*refresh add* and *vrr range* with a value install an edited EDID and make it
last over a reboot, which can take minutes. Each step is shown on standard
error. Then notes on standard output say what is in force, what waits for the
next boot, and any line that you have to add by hand. Interrupting *panelctl*
does not stop the change. See *paneld-override*(8).

# THE TRIAL

An added rate that no profile vouches for is unconfirmed. A switch to it by
*refresh* _hz_ or *vrr range* is a trial: *paneld*(8) goes back after 15 seconds
unless the rate is kept, whatever becomes of *panelctl*. Until then it is not
saved, and no rule, hold, *min*, *max* or *toggle* picks it.

If standard input and standard error are a terminal, *panelctl* asks. *y* and
Enter keeps the rate, and any other line goes back at once. The exit status is 1
unless the rate was kept.

Elsewhere, in the background and with *--json*, it returns with status 0 once
the trial has begun. Confirm with *refresh keep*.

# JSON

A key whose value is absent or unknown is *null*. A range is [_min_, _max_] in
Hz. Later releases may add keys.

*status* prints the panel object. *brightness*, *backlight*, *pwm*, *ambient*,
*dim* and *undim* print its backlight object; *refresh* and *vrr* its refresh
object; *feature* its features; *overdrive* and *feature* _name_ one switch.
After a change they print the same, as read back. *--version* prints *version*;
help is always text. *hold* prints each warning on standard error as an object
with the key *warning*.

## The panel object

*id*, *card*, *connector*
	As *--panel* takes them.

*driver*
	The card's kernel driver.

*vendor*, *product*, *names*, *width*, *height*
	From the EDID.

*profile*, *profile_reason*
	The profile's name or "generic", and why it was chosen.

*backlight*, *refresh*
	The objects below.

*features*
	A switch for each name, with *enabled*, *source* (how it is reached) and
	*obstacle* (why it cannot be).

*reasons*
	For each setting that a rule, a hold or dimming names: *kind* ("rule",
	"hold" or "dim"), *name* (the situation or the program) and *overridden*
	(true after a choice by hand).

*power_savings*
	amdgpu's panel_power_savings, 0 to 4.

*warnings*, *problems*
	Oddities of this panel, and faults in the daemon's files.

## The backlight object

*brightness*, *min*, *max*
	The level, or a running fade's target, and its limits, in percent.

*enabled*, *waiting*
	Whether it is lit, and whether the level waits for the panel to come on.

*nits*, *watts*, *estimated*
	Luminance and LED power; *estimated* is true through a kernel backlight.

*backend*, *device*, *device_reason*
	"kernel" or "pwm", the device, and why it was chosen or there is none.

*pwm_frequency*, *pwm_range*
	In Hz.

*ambient*, *ambient_obstacle*
	Whether it is set to follow the light sensor, and why it does not.

## The refresh object

*rate*, *rates*, *rate_obstacle*
	The rate in force, those to choose from, and why it cannot be changed.

*vrr*, *vrr_capable*, *vrr_obstacle*
	Whether adaptive sync is on, whether the driver offers it, and why it
	cannot be switched on.

*vrr_mode*
	"off", "on" or "auto". *vrr* is true for the last two.

*allowed_range*, *driver_range*, *range*
	What the profile allows, what the driver takes from its EDID, and that
	with the rate in force as its ceiling.

*pending_range*, *pending_rates*
	What waits for the next boot.

*addable*, *add_obstacle*
	The lowest and highest rate that can be added, or why none can.

*unconfirmed_rates*
	Those of *rates* that need a trial.

*trial_rate*, *trial_return_rate*, *trial_seconds*
	The rate on trial, the one that it goes back to, and the seconds left.

*override*, *override_detail*
	The edited EDID: "none", "active", "pending" or "missed" (installed, yet
	the driver does not have it), and what to do about it.

*controller*
	Who sets the mode: "console", or the agent's backend.

*notes*
	Only after changing the EDID: the notes. Progress is not shown.

## monitor

Each line is the panel object, or the error object while there is no panel,
with the keys that a waybar module reads:

*text*, *percentage*, *tooltip*
	The brightness as "40%" and as 40, and a summary.

*class*
	"on", "off" or "unavailable".

## rule

*rules*
	Each with *situation*, *setting*, *value*, *source* ("user" or
	"configuration") and *in_force*.

*notes*
	After a change: the warnings about it.

## edid

*vendor*, *product*, *names*, *width*, *height*, *profile*, *profile_reason*
	As in the panel object.

*bits_per_color*, *max_luminance*
	The depth, and the HDR luminance in cd/m².

*modes*
	The detailed timings, each with *width*, *height* and *hz*.

*ignored_modes*
	Those of them that Linux does not list, each also with its *reason*.

*addable*, *add_obstacle*
	The lowest and highest rates that would give a new mode; or else *null*,
	and the evidence that is missing.

*notes*
	With *--output*: what was written, and what you should know about it.

*ranges*
	Each statement of a refresh range: *limits* (descriptor 0xFD),
	*adaptive_sync* (a list, from DisplayID block 0x2B), *displayid* (block
	0x25) and *amd*.

*driver_range*
	The one that the panel's driver takes in the fastest mode. For a _file_ it
	is *limits*, if Linux can use that, and else *displayid*.

*driver_ranges*
	The same for each of *i915*, *xe*, *amdgpu*, *nvidia* and *nouveau*.

*warnings*, *problems*
	Oddities of the EDID, and faults in profiles and other files.

## doctor

*version*, *kernel*, *machine*
	What it runs on.

*checks*
	Each with *check* (its subject), *result* ("ok", "note" or "fault"),
	*message* and *remedy*.

*faults*
	Their number.

*report*
	With *--report* this is the only key: the file that was written.

## The error object

On standard error.

*error*
	"Usage" or "InvalidValue" (exit status 2); "NoDaemon", "NoPanel",
	"NoDevice", "NotSupported", "DeviceFailed", "NotAuthorized",
	"AgentUnavailable", "Busy" or "Failed" (exit status 1).

*message*
	The cause, for people.

# COMPLETION

The completions for bash, zsh and fish run *panelctl --complete* with the words
typed so far. It prints the choices for the last word, or exits with status 3 if
that is a file's name and 4 if it belongs to the command of a hold. This is for
those scripts only, and may change.

# EXIT STATUS

*0*
	Done.

*1*
	It could not be done, or the output could not be written.

*2*
	Bad usage, or a value out of range.

*hold* exits with its command's status, or dies of the signal that killed the
command. Like a shell, it gives *127* if the command is not found and *126* if
it cannot be run.

# ENVIRONMENT

*NO_COLOR*
	If set and not empty, no colour is used. Colour, line wrapping and the
	brightness bar appear on a terminal only.

*PANELD_PROFILE_PATH*
	The directories, between colons, in which *edid* _file_ looks for
	profiles, instead of the standard ones.

# EXAMPLES

Dim to 10 % over two seconds:

	panelctl brightness 10 --fade 2000

As a game's launch options in Steam:

	panelctl hold refresh=max overdrive=on vrr=on -- %command%

Save power on battery:

	panelctl rule battery refresh=min brightness=40

List the refresh rates:

	panelctl --json refresh | jq .rates

See whether another machine's panel has a profile:

	ssh laptop xrandr --display :0 --verbose | panelctl edid -

# SEE ALSO

*paneld*(8), *paneld.conf*(5), *paneld-agent*(1), *paneld-override*(8)
