<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: MIT -->
<component type="desktop-application">
  <id>org.paneld.Settings</id>
  <name>Panel Settings</name>
  <summary>Control the built-in display</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      Panel Settings shows what a laptop's built-in display can do, and changes it through the
      paneld service. Whatever is unavailable is shown with its reason.
    </p>
    <ul>
      <li>Set the brightness, the refresh rate, adaptive sync and overdrive</li>
      <li>Add a refresh rate, or change the range of adaptive sync</li>
      <li>Make rules for the battery, the power profile and games</li>
      <li>Find out why something does not work, and save a report</li>
    </ul>
  </description>
  <launchable type="desktop-id">org.paneld.Settings.desktop</launchable>
  <provides>
    <binary>paneld-settings</binary>
  </provides>
  <requires>
    <display_length compare="ge">360</display_length>
  </requires>
  <supports>
    <control>keyboard</control>
    <control>pointing</control>
  </supports>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.1.0" date="2026-12-21"/>
  </releases>
</component>
