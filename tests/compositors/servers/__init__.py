# SPDX-License-Identifier: MIT
"""The stand-in compositors, which run in a process of their own."""
