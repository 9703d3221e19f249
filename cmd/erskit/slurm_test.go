package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/dev/transcript"
)

const slurmConfig = `ClusterName=erskit
SlurmctldHost=localhost
SlurmUser=root
AuthType=auth/none
CredType=cred/none
MpiDefault=none
ProctrackType=proctrack/pgid
TaskPlugin=task/none
SelectType=select/cons_res
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
ReturnToService=2
MailProg=/bin/true
StateSaveLocation=HERE
SlurmdSpoolDir=HERE
SlurmctldPidFile=HERE/slurmctld.pid
SlurmdPidFile=HERE/slurmd.pid
NodeName=localhost CPUs=4
PartitionName=all Nodes=localhost Default=YES State=UP
`

// slurmCluster runs in namespaces of its own, so nothing else can reach its
// daemons, and they end with it. Slurm resolves no name without a second address.
const slurmCluster = `
hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo
slurmctld -D &
slurmd -D &
until sinfo -h -o %t 2>/dev/null | grep -qx idle; do sleep 0.2; done
sh submit.sh
while [ -n "$(squeue -h)" ]; do sleep 0.2; done
scontrol -o show jobs > jobs.txt
`

func TestManualsSlurmJob(t *testing.T) {
	peer.Thorough(t)
	needUnix(t)
	peer.Need(t, "slurmctld", "slurmd", "sbatch", "unshare", "ip")
	namespaces := []string{"--net", "--uts", "--pid", "--kill-child"}
	if os.Geteuid() != 0 {
		t.Skip("slurmd starts jobs only as root")
	}
	if out, err := exec.Command("unshare", append(namespaces, "true")...).CombinedOutput(); err != nil {
		t.Skipf("namespaces are not available: %s", out)
	}
	t.Parallel()
	dir, state := t.TempDir(), t.TempDir()
	fixture.Must(dir, os.Rename(sampleArchive(t, 40), filepath.Join(dir, "archive")))
	for _, block := range transcript.Of(string(fixture.Must(os.ReadFile("../../docs/audit.md"))), false).Blocks {
		if strings.Contains(block, "sbatch") {
			peer.Run(t, dir, "sh", "-c", block)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	cluster := exec.CommandContext(ctx, "unshare", append(namespaces, "sh", "-e", "-c", slurmCluster)...)
	cluster.Dir, cluster.WaitDelay = dir, time.Second
	cluster.Env = append(os.Environ(), "SLURM_CONF="+fixture.Write(t, state, "slurm.conf", strings.ReplaceAll(slurmConfig, "HERE", state)))
	if out, err := cluster.CombinedOutput(); err != nil {
		t.Fatalf("%v after:\n%s", err, out[max(0, len(out)-4000):])
	}
	files := fixture.Snapshot(t, dir)
	if done := strings.Count(files["jobs.txt"], "JobState=COMPLETED"); done != 4+4+1 {
		t.Errorf("%d tasks completed:\n%s", done, files["jobs.txt"])
	}
	if same := strings.Count(files["report.csv"], ",record,compare,same,"); same != 40 || !strings.Contains(files["report.html"], `<span class="verdict good">same</span>`) {
		t.Errorf("%d records are the same:\n%s", same, files["report.csv"])
	}
}
