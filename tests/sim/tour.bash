# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Start-up file of the demo's shell. tour.py answers on the two FIFOs.

sim() {
	local answer

	printf '%s\n' "$*" >"$UMOCKDEV_DIR/demo-request"
	answer=$(<"$UMOCKDEV_DIR/demo-answer")
	[[ -z ${answer:1} ]] || printf '%s\n' "${answer:1}"
	return "${answer:0:1}"
}

PS1='(simulated) \$ '
PROMPT_COMMAND='sim news'
