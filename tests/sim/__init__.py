# SPDX-License-Identifier: MIT
"""A simulated laptop on which the shipped binaries run unchanged. Start at laptop.py."""
