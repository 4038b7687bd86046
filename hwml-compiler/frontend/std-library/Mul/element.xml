<?xml version="1.0" encoding="UTF-8"?>
<ElementDescription id="Mul" name="Product">
  <Ports>
    <Port kind="in" name="in0" type="real"/>
    <Port kind="in" name="in1" type="real"/>
    <Port kind="out" name="out" type="real"/>
  </Ports>
  <Behavior>
    <FMFL file="mul.fmfl" profile="default"/>
  </Behavior>
  <Graphics icon16="mul_16.svg" icon32="mul_32.svg" icon64="mul_64.svg"/>
</ElementDescription>
