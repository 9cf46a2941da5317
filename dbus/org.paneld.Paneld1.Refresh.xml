<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- SPDX-License-Identifier: MIT -->
<node>
  <!--
    org.paneld.Paneld1.Refresh:

    Refresh rate and adaptive sync. Rates are in Hz; a range is (min, max), and (0, 0) for none.
  -->
  <interface name="org.paneld.Paneld1.Refresh">
    <!-- The rate in force; 0 if the panel is off or nothing has been read yet (see Query). -->
    <property name="Rate" type="d" access="read"/>
    <!-- What SetRate chooses among, ascending. -->
    <property name="Rates" type="ad" access="read"/>
    <!-- "on", "off" or "unknown". The automatic kind counts as on. -->
    <property name="AdaptiveSync" type="s" access="read"/>
    <!-- "on", "off", "auto" (on where the compositor thinks fit) or "unknown". -->
    <property name="AdaptiveSyncMode" type="s" access="read"/>
    <!-- The connector's vrr_capable: "yes", "no" or "unknown". -->
    <property name="VrrCapable" type="s" access="read"/>
    <!-- What the profile allows. -->
    <property name="AllowedRange" type="(uu)" access="read"/>
    <!-- What the driver takes from the EDID that it has now. -->
    <property name="DriverRange" type="(uu)" access="read"/>
    <!-- DriverRange with its ceiling lowered to Rate. At or below the floor, both ends are Rate. -->
    <property name="SyncRange" type="(uu)" access="read"/>
    <!-- What DriverRange becomes at the next boot, if that differs. -->
    <property name="PendingRange" type="(uu)" access="read"/>
    <!-- Added modes that wait for the next boot. -->
    <property name="PendingRates" type="ad" access="read"/>
    <!-- The lowest and the highest rate that AddRate takes. -->
    <property name="AddableRange" type="(uu)" access="read"/>
    <!-- Why no rate can be added, or "". -->
    <property name="AddObstacle" type="s" access="read"/>
    <!-- Those of Rates that were added without a datasheet, and have not been kept yet. Only
         SetRate and SetSyncRange choose one, and that begins a trial. -->
    <property name="UnconfirmedRates" type="ad" access="read"/>
    <!-- The rate on trial, or 0. -->
    <property name="TrialRate" type="d" access="read"/>
    <!-- The rate that the trial goes back to, or 0. -->
    <property name="TrialReturnRate" type="d" access="read"/>
    <!-- When it goes back, in microseconds of CLOCK_MONOTONIC, or 0. -->
    <property name="TrialDeadline" type="t" access="read"/>
    <!-- The EDID override: "none"; "active"; "pending" (a change or its removal waits for a
         reboot); "missed" (changed or removed before this boot, yet the driver did not follow). -->
    <property name="Override" type="s" access="read"/>
    <!-- For "pending" and "missed", what that means and what to do; else "". -->
    <property name="OverrideDetail" type="s" access="read"/>
    <!-- The backend of the active session's agent, such as "mutter", "kwin" or "sway";
         "console" if nothing is known to own the display; "" for a compositor without an
         agent. -->
    <property name="Controller" type="s" access="read"/>
    <!-- Why the rate cannot be changed, or "". -->
    <property name="RateObstacle" type="s" access="read"/>
    <!-- Why adaptive sync cannot be switched on, or "". -->
    <property name="SyncObstacle" type="s" access="read"/>

    <!-- Brings Rate, Rates, AdaptiveSync and VrrCapable up to date from the kernel. This opens
         the card, which reading a property never does. Anyone may call it. -->
    <method name="Query"/>
    <!-- Chooses the nearest of Rates, within 1 Hz. Like the next three, it succeeds only once
         the kernel has the change. Action: org.paneld.change-settings. -->
    <method name="SetRate">
      <arg name="hz" type="d" direction="in"/>
    </method>
    <!-- "min", "max", or "toggle": the slowest if the panel is at its fastest, else the fastest.
         Action: org.paneld.change-settings. -->
    <method name="ChooseRate">
      <arg name="which" type="s" direction="in"/>
    </method>
    <!-- Action: org.paneld.change-settings. -->
    <method name="SetAdaptiveSync">
      <arg name="enabled" type="b" direction="in"/>
    </method>
    <!-- "on", "off" or "auto". Where the desktop has only the automatic kind, "on" gives that.
         Action: org.paneld.change-settings. -->
    <method name="SetAdaptiveSyncMode">
      <arg name="mode" type="s" direction="in"/>
    </method>

    <!-- Confirms the rate on trial, which is then saved and needs no trial again. Like the next,
         it fails if there is no trial. Action: org.paneld.change-settings. -->
    <method name="KeepRate"/>
    <!-- Ends the trial now, and succeeds once the kernel has the rate from before.
         Action: org.paneld.change-settings. -->
    <method name="RevertRate"/>

    <!-- The next three change the EDID override and the boot set-up. They can take minutes, so
         call them without a timeout. notes says what is in force, what waits for a reboot, and
         what is left to do by hand. Action: org.paneld.change-edid. -->

    <!-- Puts min into the override, and chooses or adds the mode of max. -->
    <method name="SetSyncRange">
      <arg name="min" type="u" direction="in"/>
      <arg name="max" type="u" direction="in"/>
      <arg name="notes" type="as" direction="out"/>
    </method>
    <!-- Adds a mode at the native resolution. -->
    <method name="AddRate">
      <arg name="hz" type="u" direction="in"/>
      <arg name="notes" type="as" direction="out"/>
    </method>
    <!-- Removes the override: the range and the added modes. -->
    <method name="ResetOverride">
      <arg name="notes" type="as" direction="out"/>
    </method>
    <!-- A step of one of those three has begun. -->
    <signal name="Progress">
      <arg name="step" type="s"/>
    </signal>
  </interface>
</node>
