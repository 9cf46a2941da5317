<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- SPDX-License-Identifier: MIT -->
<node>
  <!--
    org.paneld.Paneld1.Backlight:

    Brightness, in percent of the device's range; on a PWM that paneld owns, that is the duty.

    fade_ms is 0 for at once, at most 60000, or 4294967295 for the configured time. A method
    returns when the device has taken the level or the fade's first step. Root and the user of the
    active session call these freely; others need the action org.paneld.set-brightness.
  -->
  <interface name="org.paneld.Paneld1.Backlight">
    <!-- The level, or a running fade's target. Kept while the backlight is off. -->
    <property name="Brightness" type="d" access="read"/>
    <!-- The limits that every request is clamped to. -->
    <property name="MinBrightness" type="d" access="read"/>
    <property name="MaxBrightness" type="d" access="read"/>
    <!-- False when dark: on request, by another program's raw 0, or for sleep. -->
    <property name="Enabled" type="b" access="read"/>
    <!-- True while the panel is off and the level waits for it to come on. -->
    <property name="Waiting" type="b" access="read"/>
    <!-- "kernel" (the backlight class), "pwm", or "" for none. -->
    <property name="Backend" type="s" access="read"/>
    <!-- Such as "intel_backlight" or "pwmchip0:0"; "" for none. -->
    <property name="Device" type="s" access="read"/>
    <!-- Why that device was chosen, or why there is none. -->
    <property name="DeviceReason" type="s" access="read"/>
    <!-- Luminance in cd/m2 and LED power in W at 100 %, or 0 if unknown. Scale by Brightness
         for an estimate. -->
    <property name="FullNits" type="d" access="read"/>
    <property name="FullWatts" type="d" access="read"/>
    <!-- In Hz; 0 and (0, 0) where the kernel's driver owns the PWM. -->
    <property name="PwmFrequency" type="u" access="read"/>
    <property name="PwmFrequencyRange" type="(uu)" access="read"/>
    <!-- Whether brightness follows the light sensor. -->
    <property name="Ambient" type="b" access="read"/>
    <!-- Why it does not just now, although Ambient is true; else "". -->
    <property name="AmbientObstacle" type="s" access="read"/>

    <!-- Takes 0 to 100. -->
    <method name="SetBrightness">
      <arg name="percent" type="d" direction="in"/>
      <arg name="fade_ms" type="u" direction="in"/>
    </method>
    <!-- Adds -100 to 100 percentage points to Brightness, and moves at least one raw level. -->
    <method name="AdjustBrightness">
      <arg name="points" type="d" direction="in"/>
      <arg name="fade_ms" type="u" direction="in"/>
    </method>
    <!-- Moves by -100 to 100 steps, each a twentieth of the range of perceived lightness. -->
    <method name="StepBrightness">
      <arg name="steps" type="i" direction="in"/>
      <arg name="fade_ms" type="u" direction="in"/>
    </method>
    <!-- Takes 0 to FullNits. -->
    <method name="SetLuminance">
      <arg name="nits" type="d" direction="in"/>
      <arg name="fade_ms" type="u" direction="in"/>
    </method>
    <!-- Switches the backlight, and keeps the level. -->
    <method name="SetEnabled">
      <arg name="enabled" type="b" direction="in"/>
    </method>
    <!-- Action: org.paneld.change-settings. -->
    <method name="SetPwmFrequency">
      <arg name="hz" type="u" direction="in"/>
    </method>
    <!-- Returns once the sensor is claimed. Action: org.paneld.change-settings. -->
    <method name="SetAmbient">
      <arg name="enabled" type="b" direction="in"/>
    </method>
    <!-- Tries the light sensor, and changes nothing. If there is none to follow, it fails with
         NoDevice and the reason. Anyone may call it. -->
    <method name="QueryAmbient"/>
  </interface>
</node>
