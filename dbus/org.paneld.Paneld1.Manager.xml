<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- SPDX-License-Identifier: MIT -->
<node>
  <!--
    org.paneld.Paneld1.Manager:

    On /org/paneld/Paneld1, beside org.freedesktop.DBus.ObjectManager. Each panel is an object
    /org/paneld/Paneld1/panel/ID with the interfaces Panel, Backlight, Features and Refresh.
    /org/paneld/Paneld1/panel/auto is a second path of the main panel, with the same signals; the
    object manager does not list it.

    Every error has a message for the user. The names begin with org.paneld.Paneld1.Error:

      InvalidValue      an argument is malformed or outside the limits
      NoPanel           no built-in panel is connected, or none has this ID
      NoDevice          the backlight, pin or sensor is missing
      NotSupported      this panel, driver or compositor cannot do it
      DeviceFailed      the kernel, firmware or compositor refused, or did not apply it
      NotAuthorized     the caller may not
      AgentUnavailable  a compositor owns the display, and its agent is missing or does not answer
      Busy              try again shortly
      Failed            anything else
  -->
  <interface name="org.paneld.Paneld1.Manager">
    <!-- The daemon's release. -->
    <property name="Version" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- The panel that "auto" stands for, or "/". -->
    <property name="MainPanel" type="o" access="read"/>
    <!-- Each panel's path and connector, the main one first. -->
    <property name="Panels" type="a(os)" access="read"/>
    <!-- Faults in the configuration, the profiles and the saved state, each naming its file. -->
    <property name="Problems" type="as" access="read"/>
    <!-- Reads the configuration and the profiles again. A bad configuration gives InvalidValue
         with file and line, and the old one stays. Action: org.paneld.reload. -->
    <method name="Reload"/>

    <!-- One row for each setting of each rule: situation, setting, value, source ("user" or
         "configuration"), and whether the rule is in force. -->
    <property name="Rules" type="a(ssssb)" access="read"/>
    <!-- Sets these in the user's rule for "ac", "battery", "power-saver", "performance", "game" or
         "low-battery", and saves it. Settings and values are written as in paneld.conf(5), and an
         empty value takes a setting out. The notes are warnings for the user.
         Action: org.paneld.change-settings. -->
    <method name="SetRule">
      <arg name="situation" type="s" direction="in"/>
      <arg name="settings" type="a{ss}" direction="in"/>
      <arg name="notes" type="as" direction="out"/>
    </method>
    <!-- Takes every setting out of the user's rule. Action: org.paneld.change-settings. -->
    <method name="ClearRule">
      <arg name="situation" type="s" direction="in"/>
      <arg name="notes" type="as" direction="out"/>
    </method>

    <!-- One row for each setting of each hold, the oldest first: who, setting, value, and whether
         the hold is in force, as it is while its session is the active one. -->
    <property name="Holds" type="a(sssb)" access="read"/>
    <!-- Keeps these settings on every panel until ReleaseHold, or until the caller's connection or
         the daemon ends. It answers once the devices have them; what could not be set is a note.
         session is the caller's logind session, or "" for the user's active one. who is shown in
         Panel.Reasons. Busy beyond 32 holds, or 16 of one user. Action: that of the settings. -->
    <method name="Hold">
      <arg name="session" type="s" direction="in"/>
      <arg name="who" type="s" direction="in"/>
      <arg name="settings" type="a{ss}" direction="in"/>
      <arg name="id" type="u" direction="out"/>
      <arg name="notes" type="as" direction="out"/>
    </method>
    <!-- Ends a hold of this connection, and answers once the settings are back. -->
    <method name="ReleaseHold">
      <arg name="id" type="u" direction="in"/>
      <arg name="notes" type="as" direction="out"/>
    </method>
    <!-- Fades down to at most this level, until Undim, a choice of brightness, or the end of the
         session. Action: org.paneld.set-brightness. -->
    <method name="Dim">
      <arg name="session" type="s" direction="in"/>
      <arg name="percent" type="d" direction="in"/>
    </method>
    <!-- Action: org.paneld.set-brightness, except for the user who dimmed. -->
    <method name="Undim"/>
  </interface>
</node>
