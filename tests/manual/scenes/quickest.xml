<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <max_sim_time>6</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" room_id="1" number="50" x_max="4" router_id="1" patience="0.5"/>
    </agents_distribution>
  </agents>
  <route_choice_models>
    <router router_id="1" description="ff_quickest">
      <parameters><recalc_interval>0.5</recalc_interval></parameters>
    </router>
  </route_choice_models>
</JuPedSim>
