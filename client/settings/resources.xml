<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: MIT -->
<gresources>
  <gresource prefix="/org/paneld/Settings">
    <file>style.css</file>
  </gresource>
</gresources>
