#!/usr/bin/env bash
# Starts or stops a Slurm cluster of one node on loopback, with all its files in DIR.
#
#   slurm.sh start DIR PORT    uses PORT and PORT + 1; then export SLURM_CONF=DIR/slurm.conf
#   slurm.sh stop DIR
set -euo pipefail

dir=$(realpath "$2")
export PATH=$PATH:/usr/sbin SLURM_CONF=$dir/slurm.conf

start() {
    mkdir -p "$dir/state" "$dir/spool"
    cat >"$SLURM_CONF" <<END
ClusterName=jps
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$1
SlurmdPort=$(($1 + 1))
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/none
CredType=cred/none
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
# Small, so that a test's arrays must be split.
MaxArraySize=3
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
SlurmctldLogFile=$dir/slurmctld.log
SlurmdLogFile=$dir/slurmd.log
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=short Nodes=localhost Default=YES State=UP
END
    slurmctld </dev/null >/dev/null 2>&1
    slurmd -N localhost </dev/null >/dev/null 2>&1
    for _ in {1..120}; do
        [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]] && return
        sleep 0.5
    done
    tail "$dir"/*.log >&2
    stop
    exit 1
}

stop() {
    scancel --partition=short 2>/dev/null || true
    for file in "$dir"/slurmd.pid "$dir"/slurmctld.pid; do
        [[ -f $file ]] || continue
        kill "$(cat "$file")" 2>/dev/null || true
        for _ in {1..50}; do
            [[ -f $file ]] || break
            sleep 0.1
        done
    done
}

case $1 in
start) start "$3" ;;
stop) stop ;;
*) echo "usage: $0 start DIR PORT | stop DIR" >&2 && exit 2 ;;
esac
