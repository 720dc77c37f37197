<JPScore>
  <traffic_constraints><doors><door trans_id="3" state="close"/></doors></traffic_constraints>
</JPScore>
