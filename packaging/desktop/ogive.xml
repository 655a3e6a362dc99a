<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ogive">
    <comment>Ogive project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="ogive"/>
    <glob pattern="*.ogive"/>
  </mime-type>
</mime-info>
