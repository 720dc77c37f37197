<JuPedSim>
  <geometry>corridor_geometry.xml</geometry>
  <max_sim_time>3</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <agents preset="default">
    <agents_distribution>
      <group group_id="1" number="6" x_min="2" x_max="6"/>
    </agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="11">
      <model_parameters>
        <periodic x_min="2" x_max="6"/>
      </model_parameters>
    </model>
  </operational_models>
</JuPedSim>
