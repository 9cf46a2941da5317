# SPDX-License-Identifier: MIT
"""Stand-ins for the services around paneld."""
