<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/lutc/Station">
    <file>lut-operator-window.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
