<JPScore>
  <agents_sources><source id="11" group_id="1" agents_max="1"/></agents_sources>
</JPScore>
