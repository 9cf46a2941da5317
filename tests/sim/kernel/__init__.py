# SPDX-License-Identifier: MIT
"""A model of the kernel's side of each device that paneld uses."""
