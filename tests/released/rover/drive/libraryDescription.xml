<?xml version="1.0" encoding="UTF-8"?>
<LibraryDescription fmfVersion="0.1" name="drive" version="1.0.0">
  <elements>
    <Element id="Brake" path="brake.xml"/>
    <Element id="Mixer" path="mixer.xml"/>
  </elements>
</LibraryDescription>
