<?xml version="1.0" encoding="UTF-8"?>
<LibraryDescription fmfVersion="0.1" name="std" version="0.1.0">
  <elements>
    <Element id="Add" path="Add/element.xml"/>
    <Element id="Sub" path="Sub/element.xml"/>
    <Element id="Mul" path="Mul/element.xml"/>
    <Element id="Div" path="Div/element.xml"/>
    <Element id="Neg" path="Neg/element.xml"/>
    <Element id="Abs" path="Abs/element.xml"/>
    <Element id="Min" path="Min/element.xml"/>
    <Element id="Max" path="Max/element.xml"/>
  </elements>
</LibraryDescription>
