<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <max_sim_time>3</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" room_id="1" number="1" startX="6" startY="3.1" router_id="1"/>
    </agents_distribution>
  </agents>
  <route_choice_models>
    <router router_id="1" description="global_shortest">
      <parameters>
        <navigation_lines file="lines.xml"/>
        <navigation_mesh/>
      </parameters>
    </router>
  </route_choice_models>
</JuPedSim>
