<JuPedSim>
  <geometry>hall_geometry.xml</geometry>
  <max_sim_time>2</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <agents preset="default" operational_model_id="10">
    <agents_distribution>
      <group group_id="1" room_id="1" number="12" x_max="3"/>
    </agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="10">
      <model_parameters>
        <force_ped sidestep="0.55" sidestep_decay="0.17" foresight="0.9" range="1.2"/>
      </model_parameters>
    </model>
  </operational_models>
</JuPedSim>
