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
    <!-- Faults in the configuration, the profiles and the saved state, each naming its file. -->
    <property name="Problems" type="as" access="read"/>
    <!-- Reads the configuration and the profiles again. A bad configuration gives InvalidValue
         with file and line, and the old one stays. Action: org.paneld.reload. -->
    <method name="Reload"/>
  </interface>
</node>
