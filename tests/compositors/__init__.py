# SPDX-License-Identifier: MIT
"""paneld-agent against stand-ins for the compositors that it supports."""
