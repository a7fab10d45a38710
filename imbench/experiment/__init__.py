"""Experiments: a config becomes a plan of jobs, and each finished job a stored record.

``runner.run`` takes these steps:

read     yaml_text -> document -> config (with schema and the *_spec sections) -> checks
plan     settings -> plan; plugins and program find a method's code
execute  local or cluster (with shipping) -> supervisor -> server -> job, the last two in their own processes
store    records
"""
