<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- SPDX-License-Identifier: MIT -->
<node>
  <!--
    org.paneld.Paneld1.Desktop:

    On each panel. It is for a desktop that leaves the backlight to paneld, and needs a level that
    is not the user's choice: for idle dimming, or for its own automatic brightness.
  -->
  <interface name="org.paneld.Paneld1.Desktop">
    <!-- What the backlight shows in place of Backlight.Brightness, in percent; or -1. -->
    <property name="TemporaryLevel" type="d" access="read"/>

    <!-- Shows 0 to 100 %, within the limits, without saving it or lighting a dark backlight. It
         ends with any choice of brightness, when another session becomes active, when the caller
         leaves the bus, and when the caller passes a negative number. Setting one needs the
         action of Backlight.SetBrightness. -->
    <method name="SetTemporaryLevel">
      <arg name="percent" type="d" direction="in"/>
    </method>
  </interface>
</node>
