<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- SPDX-License-Identifier: MIT -->
<node>
  <!--
    Between paneld and paneld-agent of the same release; not for other programs.

    An output is (connector, rate in mHz or 0 if it is off, the rates in mHz at its resolution,
    whether adaptive sync is on, why it cannot be switched on or ""). An agent lists the built-in
    outputs only.
  -->

  <!-- org.paneld.Paneld1.AgentRegistry: on the daemon's /org/paneld/Paneld1. -->
  <interface name="org.paneld.Paneld1.AgentRegistry">
    <!-- Holds until the caller leaves the bus; call it again when the daemon restarts. session
         is one of the caller's logind sessions, or "" for whichever of them is active.
         Calling it again tells that the desktop has fallen back to its stored set-up: the daemon
         applies its choices again, and saves nothing. -->
    <method name="Register">
      <arg name="session" type="s" direction="in"/>
      <arg name="backend" type="s" direction="in"/>
      <arg name="outputs" type="a(suaubs)" direction="in"/>
    </method>
    <!-- The outputs changed, other than by a request that is still unanswered. That is the
         user's choice, unless it is the late result of a request. -->
    <method name="Update">
      <arg name="outputs" type="a(suaubs)" direction="in"/>
    </method>
    <!-- In the reports that follow, these outputs' adaptive sync is of the automatic kind. It may
         come before Register. -->
    <method name="SetAutomatic">
      <arg name="connectors" type="as" direction="in"/>
    </method>
    <!-- The desktop has a brightness slider, and writes this connector's backlight itself; ""
         says that it no longer does. position runs from 0 to 10000, for the raw values from 1 to
         the highest. backlight is what the desktop writes on that scale, after idle dimming and
         HDR. by_user makes the position the user's choice. -->
    <method name="ReportSlider">
      <arg name="connector" type="s" direction="in"/>
      <arg name="position" type="u" direction="in"/>
      <arg name="backlight" type="u" direction="in"/>
      <arg name="by_user" type="b" direction="in"/>
    </method>
    <!-- Whether GameMode has a client: once after WatchGames(true), and then at each change. -->
    <method name="ReportGame">
      <arg name="running" type="b" direction="in"/>
    </method>
  </interface>

  <!-- org.paneld.Paneld1.Agent: on the agent's /org/paneld/Paneld1/agent. Each method answers
       within four seconds with the outputs as read back afterwards, or with the error
       NotSupported, Busy, Failed (the compositor refused) or DeviceFailed (it may still carry the
       request out). The daemon sends one request at a time. -->
  <interface name="org.paneld.Paneld1.Agent">
    <method name="SetRate">
      <arg name="connector" type="s" direction="in"/>
      <arg name="millihertz" type="u" direction="in"/>
      <arg name="outputs" type="a(suaubs)" direction="out"/>
    </method>
    <method name="SetAdaptiveSync">
      <arg name="connector" type="s" direction="in"/>
      <arg name="enabled" type="b" direction="in"/>
      <arg name="outputs" type="a(suaubs)" direction="out"/>
    </method>
    <method name="SetAutomaticSync">
      <arg name="connector" type="s" direction="in"/>
      <arg name="outputs" type="a(suaubs)" direction="out"/>
    </method>
    <!-- The exception: it may come at any time, and ReportSlider tells of its effect. -->
    <method name="MoveSlider">
      <arg name="position" type="u" direction="in"/>
    </method>
    <!-- As MoveSlider, for a compositor that has no such slider and has claimed the backlight from
         the kernel. fraction is of the highest raw value. The device tells of the effect. -->
    <method name="SetBacklight">
      <arg name="connector" type="s" direction="in"/>
      <arg name="fraction" type="d" direction="in"/>
    </method>
    <!-- It too may come at any time. The daemon asks for games only while a rule names them. -->
    <method name="WatchGames">
      <arg name="watch" type="b" direction="in"/>
    </method>
    <!-- The configuration has put a panel on this connector, such as DP-1, so it counts as built
         in; "" for none. It follows the first Register, and each change. If it is news, the agent
         leaves the bus and registers anew. -->
    <method name="SetConnector">
      <arg name="connector" type="s" direction="in"/>
    </method>
  </interface>
</node>
