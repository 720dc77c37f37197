<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <max_sim_time>2</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <agents preset="default" operational_model_id="2">
    <agents_distribution>
      <group group_id="1" room_id="1" number="12" x_max="3"/>
    </agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="2">
      <model_parameters>
        <force_ped b="0.33" c="2.5"/>
      </model_parameters>
    </model>
  </operational_models>
</JuPedSim>
