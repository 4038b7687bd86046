<?xml version="1.0" encoding="UTF-8"?>
<ElementDescription id="Min" name="Smaller of two">
  <Ports>
    <Port kind="in" name="in0" type="real"/>
    <Port kind="in" name="in1" type="real"/>
    <Port kind="out" name="out" type="real"/>
  </Ports>
  <Behavior>
    <FMFL file="min.fmfl" profile="default"/>
  </Behavior>
  <Graphics icon16="min_16.svg" icon32="min_32.svg" icon64="min_64.svg"/>
</ElementDescription>
