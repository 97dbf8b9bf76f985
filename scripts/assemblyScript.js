/** Compiles AssemblyScript to bytes that a TypeScript module can hold, so that the engine reads no file. */

export const PLAIN_FLAGS = '-O3 --runtime stub --noAssert --use abort=';

/** The bytes as a string in the source. `files` may replace the compiler's `readFile`. */
export async function compiledText(words, files = {}) {
  const { default: asc } = await import('assemblyscript/asc');
  let bytes;
  const { error, stderr } = await asc.main([...words, '--outFile', 'module.wasm'], {
    ...files,
    writeFile: (_name, contents) => void (bytes = contents),
  });
  if (error) throw new Error(`${words[0]} does not compile:\n${stderr.toString()}`);
  const lines = Buffer.from(bytes)
    .toString('base64')
    .match(/.{1,100}/g);
  return `\`\n${lines.join('\n')}\n\``;
}
