<JPScore>
  <groups><group id="1" max_agents="2"><member t_id="1"/></group></groups>
  <times><time group_id="1" closing_time="3" reset="true"><t t="1"/><t t="5"/></time></times>
</JPScore>
