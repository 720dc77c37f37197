<JuPedSim>
  <header><geometry>geometry.xml</geometry></header>
  <agents preset="default" operational_model_id="2">
    <agents_distribution><group room_id="0" number="3"/></agents_distribution>
    <agents_sources><source group_id="0" time="0"/></agents_sources>
  </agents>
  <operational_models>
    <model operational_model_id="2"><model_parameters><force_ped nu="3"/></model_parameters></model>
  </operational_models>
</JuPedSim>
