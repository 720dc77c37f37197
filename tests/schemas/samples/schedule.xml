<JPScore>
  <groups><group id="0"><member t_id="1"/></group></groups>
  <times><time group_id="0" closing_time="5"><t t="2"/></time></times>
</JPScore>
