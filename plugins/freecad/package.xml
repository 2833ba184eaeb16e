<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>bevelcad</name>
  <description>Spiral bevel and hypoid gear pairs from a simulated cutter. Install with: bevelcad install-freecad</description>
  <version>0.1.0</version>
  <date>2026-12-21</date>
  <maintainer email="">The bevelcad developers</maintainer>
  <license>MIT</license>
  <icon>freecad/bevelcad/icon.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <content>
    <workbench>
      <classname>BevelcadWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
