<JuPedSim>
  <header><geometry>geometry.xml</geometry></header>
  <agents preset="default" operational_model_id="10">
    <agents_distribution><group room_id="0" number="3"/></agents_distribution>
  </agents>
  <operational_models>
    <model operational_model_id="10"><model_parameters><force_ped foresight="1"/></model_parameters></model>
  </operational_models>
</JuPedSim>
