// A one-node Slurm cluster on loopback, with all of its state in one folder.
import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const START_LIMIT_MILLISECONDS = 120_000;
const STOP_LIMIT_MILLISECONDS = 20_000;

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configuration(folder, [controllerPort, nodePort]) {
  const { username } = userInfo();
  return `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
SlurmUser=${username}
SlurmdUser=${username}
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MessageTimeout=60
MinJobAge=3600
SlurmdParameters=config_overrides
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=16000
PartitionName=usual Nodes=localhost Default=YES State=UP
PartitionName=short Nodes=localhost State=UP
`;
}

export class Slurm {
  #daemons = [];
  #log = '';

  constructor(folder) {
    this.folder = folder;
    /** What a client needs in order to reach this cluster rather than any other. */
    this.env = { SLURM_CONF: join(folder, 'slurm.conf') };
  }

  async start() {
    const path = (name) => join(this.folder, name);
    for (const name of ['state', 'spool']) mkdirSync(path(name));
    writeFileSync(path('munge.key'), randomBytes(128), { mode: 0o600 });
    writeFileSync(path('slurm.conf'), configuration(this.folder, await freePorts(2)));

    const files = { socket: 'socket', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed' };
    const mungeOptions = Object.entries(files).map(([option, suffix]) => `--${option}=${path(`munge.${suffix}`)}`);
    this.#launch('munged', ['--foreground', '--force', ...mungeOptions]);
    await this.#until(() => this.#ask('munge', ['--no-input', `--socket=${path('munge.socket')}`]).startsWith('MUNGE'));
    this.#launch('slurmctld', ['-D']);
    this.#launch('slurmd', ['-D', '-N', 'localhost']);
    await this.#until(() => this.#ask('sinfo', ['--noheader', '--format=%T']).trim() === 'idle');
  }

  /** Slurm's own record of each job, a line of KEY=VALUE words. */
  jobs() {
    return this.#ask('scontrol', ['--oneliner', 'show', 'jobs'])
      .split('\n')
      .filter((line) => line.startsWith('JobId='));
  }

  async stop() {
    if (this.#daemons.length > 1) this.#ask('scancel', ['--me']);
    for (const { child, ended } of this.#daemons.splice(0).reverse()) {
      child.kill('SIGTERM');
      const timer = setTimeout(() => child.kill('SIGKILL'), STOP_LIMIT_MILLISECONDS);
      await ended;
      clearTimeout(timer);
    }
  }

  #launch(program, args) {
    // Slurm listens on the address of the host's name, so each daemon gets a host name of its own: localhost.
    // --pdeathsig ends it even if the test is killed.
    const renamed = ['--uts', 'sh', '-c', 'hostname localhost && exec "$@"', 'sh'];
    const child = spawn('unshare', [...renamed, 'setpriv', '--pdeathsig', 'TERM', program, ...args], {
      env: { ...process.env, ...this.env, PATH: `${process.env.PATH}:/usr/sbin` },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (this.#log += text));
    this.#daemons.push({ child, ended: once(child, 'exit') });
  }

  #ask(program, args) {
    return spawnSync(program, args, { env: { ...process.env, ...this.env }, encoding: 'utf8' }).stdout ?? '';
  }

  async #until(isReady) {
    const deadline = Date.now() + START_LIMIT_MILLISECONDS;
    while (!isReady()) {
      if (Date.now() > deadline || this.#daemons.some(({ child }) => child.exitCode !== null)) {
        throw new Error(`Slurm did not start. This test needs root and .ci/install-cluster.\n${this.#log}`);
      }
      await sleep(250);
    }
  }
}
