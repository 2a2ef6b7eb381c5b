// Compiles the kernel twice: to WebAssembly with SIMD, and to JavaScript for where that cannot run.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import binaryen from 'binaryen';

const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const OPTIONS = [
  '--runtime=stub',
  '--importMemory',
  '--uncheckedBehavior=always',
  '--noAssert',
  '--use=abort=',
  '--debug',
];

/** AssemblyScript adds `.ts` to an import, where TypeScript puts it in place of `.js`. */
function readFile(name, folder) {
  try {
    return readFileSync(`${folder}/${name.replace(/\.js\.ts$/, '.ts')}`, 'utf8');
  } catch {
    return null;
  }
}

async function compile(hasSimd) {
  let binary;
  const { error } = await asc.main(
    [
      'assembly/index.ts',
      `--baseDir=${fromRoot('src/kernel')}`,
      '--outFile=kernel.wasm',
      ...OPTIONS,
      hasSimd ? '--enable=simd' : '--disable=nontrapping-f2i',
    ],
    { stderr: process.stderr, readFile, writeFile: (_, content) => (binary = content) },
  );
  if (error) process.exit(1);
  const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SIMD128, SignExt } = binaryen.Features;
  const module = binaryen.readBinary(binary);
  module.setFeatures(BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SIMD128 | SignExt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setZeroFilledMemory(true);
  // Keeps the names of functions, for profiles and stack traces.
  binaryen.setDebugInfo(true);
  // Node 20 inlines no WebAssembly, but it does inline JavaScript.
  binaryen.setAlwaysInlineMaxSize(hasSimd ? 120 : 20);
  module.optimize();
  return module.emitBinary();
}

mkdirSync(fromRoot('dist/kernel'), { recursive: true });
writeFileSync(fromRoot('dist/kernel/kernel.wasm'), await compile(true));

const scalar = fromRoot('dist/kernel/scalar.wasm');
writeFileSync(scalar, await compile(false));
const wasm2js = fromRoot('node_modules/binaryen/bin/wasm2js');
const script = execFileSync(process.execPath, [wasm2js, scalar, '--emscripten', '--all-features', '-O']);
writeFileSync(fromRoot('dist/kernel/portable.cjs'), `${script}\nmodule.exports = instantiate;\n`);
rmSync(scalar);
