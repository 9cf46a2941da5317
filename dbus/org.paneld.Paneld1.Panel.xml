<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- SPDX-License-Identifier: MIT -->
<node>
  <!--
    org.paneld.Paneld1.Panel:

    What the panel is and where it is connected.
  -->
  <interface name="org.paneld.Paneld1.Panel">
    <!-- EDID vendor and product code, such as "CSW1632"; "unknown" without an EDID. A second
         panel of one model has "_2" appended. The last part of the object's path. -->
    <property name="Id" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- Such as "eDP-1". It can differ from one boot to the next. -->
    <property name="Connector" type="s" access="read"/>
    <!-- Such as "card0". -->
    <property name="Card" type="s" access="read"/>
    <!-- The card's kernel driver, such as "i915"; "" if it cannot be told. -->
    <property name="Driver" type="s" access="read"/>
    <!-- The EDID's three letters, or "". -->
    <property name="Vendor" type="s" access="read"/>
    <!-- The EDID's product code. -->
    <property name="Product" type="u" access="read"/>
    <!-- The EDID's name and free-text strings, in order. -->
    <property name="Names" type="as" access="read"/>
    <!-- The native resolution, or 0. -->
    <property name="Width" type="u" access="read"/>
    <property name="Height" type="u" access="read"/>
    <!-- The EDID that the kernel shows, which is the edited one under an override. -->
    <property name="Edid" type="ay" access="read"/>
    <!-- The profile's name, or "generic". -->
    <property name="Profile" type="s" access="read"/>
    <!-- Why that profile was chosen. -->
    <property name="ProfileReason" type="s" access="read"/>
    <!-- Oddities of the EDID, and settings or rules that do not fit this panel. -->
    <property name="Warnings" type="as" access="read"/>
    <!-- For each setting whose value is not simply the user's choice: "rule" and its situation,
         "hold" and who holds, or "dim" and ""; and whether it was then set otherwise by hand. -->
    <property name="Reasons" type="a{s(ssb)}" access="read"/>
    <!-- amdgpu's panel_power_savings (0-4), or -1. Read afresh each time and never written. -->
    <property name="PowerSavings" type="i" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
  </interface>
</node>
