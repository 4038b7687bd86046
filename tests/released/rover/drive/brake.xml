<?xml version="1.0" encoding="UTF-8"?>
<ElementDescription id="Brake" name="Slows down before an obstacle">
  <Ports>
    <Port kind="in" name="wanted"/>
    <Port kind="in" name="gap"/>
    <Port kind="in" name="margin"/>
    <Port kind="out" name="speed"/>
  </Ports>
  <Parameters>
    <!-- How many margins from the obstacle braking starts. -->
    <Parameter name="reach" default="3"/>
  </Parameters>
  <Behavior>
    <FMFL file="brake.fmfl"/>
    <FMFL file="brake_gentle.fmfl" profile="gentle"/>
  </Behavior>
  <Graphics icon32="brake_32.svg"/>
</ElementDescription>
