<?xml version="1.0" encoding="UTF-8"?>
<ElementDescription id="Mixer" name="Speed and steering to two wheels">
  <Ports>
    <Port kind="in" name="speed"/>
    <Port kind="in" name="steer"/>
    <Port kind="out" name="left"/>
    <Port kind="out" name="right"/>
  </Ports>
  <Behavior>
    <FMFL file="mixer.fmfl"/>
  </Behavior>
</ElementDescription>
