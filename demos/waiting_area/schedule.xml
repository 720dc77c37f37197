<?xml version="1.0" encoding="UTF-8"?>
<JPScore>
  <groups>
    <group id="1">
      <member t_id="1"/>
    </group>
  </groups>
  <times>
    <time group_id="1" closing_time="5">
      <t t="30"/>
      <t t="45"/>
      <t t="60"/>
      <t t="75"/>
    </time>
  </times>
</JPScore>
