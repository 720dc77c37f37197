<!-- A goal and a navigation line in a subroom that is not there -->
<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <routing>
    <goals>
      <waiting_area id="1" room_id="1" subroom_id="9" waiting_time="1">
        <polygon><vertex px="1" py="1"/><vertex px="2" py="1"/><vertex px="2" py="2"/></polygon>
        <next_wa id="-1" p="1"/>
      </waiting_area>
    </goals>
  </routing>
  <agents preset="default">
    <agents_distribution><group room_id="1" number="1" router_id="1"/></agents_distribution>
  </agents>
  <route_choice_models>
    <router router_id="1" description="global_shortest">
      <parameters><navigation_lines file="wrong_lines.xml"/></parameters>
    </router>
  </route_choice_models>
</JuPedSim>
