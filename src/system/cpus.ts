import { availableParallelism } from 'node:os';
import { dirname } from 'node:path/posix';
import { contentOf } from './process-limits.js';

/** Set by Slurm (the first only with --cpus-per-task), PBS Pro, Torque, SGE and LSF. */
const GRANTS = ['SLURM_CPUS_PER_TASK', 'SLURM_CPUS_ON_NODE', 'NCPUS', 'PBS_NUM_PPN', 'NSLOTS', 'LSB_DJOB_NUMPROC'];

/** The CPU time that control groups allow, in CPUs, for each level that sets a quota. */
function quotas(): number[] {
  const legacy = ['quota', 'period'].map((part) => contentOf(`/sys/fs/cgroup/cpu/cpu.cfs_${part}_us`));
  const limits = [legacy];
  for (let group = /^0::(\/.*)$/m.exec(contentOf('/proc/self/cgroup'))?.[1] ?? '/'; ; group = dirname(group)) {
    limits.push(contentOf(`/sys/fs/cgroup${group}/cpu.max`).split(' '));
    if (group === '/') return limits.map(([quota, period]) => Math.ceil(Number(quota) / Number(period)));
  }
}

/** The CPUs that this process may use: its affinity, a container's quota, or what a scheduler granted. */
export function usableCpus(): number {
  const granted = GRANTS.map((name) => Number(process.env[name]));
  return Math.min(
    availableParallelism(),
    ...[...quotas(), ...granted].filter((count) => Number.isInteger(count) && count > 0),
  );
}
