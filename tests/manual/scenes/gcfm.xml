<JuPedSim version="0.5">
  <geometry>hall_geometry.xml</geometry>
  <logfile>log</logfile>
  <max_sim_time>3</max_sim_time>
  <trajectories format="plain" fps="2" precision="5"><file location="run.txt"/></trajectories>
  <agents preset="default" operational_model_id="1">
    <agents_distribution>
      <group group_id="1" room_id="1" number="12" x_max="3" agent_parameter_id="1"/>
    </agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="1">
      <model_parameters>
        <stepsize>0.02</stepsize>
        <solver>euler</solver>
        <force_ped nu="0.25" dist_max="2" disteff_max="1.5" interpolation_width="0.15"/>
        <force_wall nu="0.35"/>
      </model_parameters>
      <agent_parameters agent_parameter_id="1">
        <v0 mu="1" sigma="0.05"/>
        <amin mu="0.16"/><atau mu="0.3"/><bmin mu="0.17"/><bmax mu="0.27"/><tau mu="0.4"/>
      </agent_parameters>
    </model>
  </operational_models>
</JuPedSim>
