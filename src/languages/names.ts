// Which shipped spec a file's name stands for. Nothing here loads a table.

/** Some specs have none, since a name cannot tell them from another: csv-semicolon from csv, for one. */
const EXTENSIONS: Readonly<Record<string, string>> = {
  c: 'c h',
  cpp: 'cpp cc cxx c++ cppm hpp hh hxx h++ ipp tcc',
  css: 'css',
  csv: 'csv',
  go: 'go',
  html: 'html htm',
  java: 'java',
  javascript: 'js mjs cjs',
  json: 'json jsonl ndjson geojson webmanifest',
  jsx: 'jsx',
  mysql: 'mysql',
  postgresql: 'pgsql psql',
  python: 'py pyi pyw',
  rust: 'rs',
  sql: 'sql',
  tsv: 'tsv tab',
  tsx: 'tsx',
  typescript: 'ts mts cts',
  xml: 'xml svg xsd xsl xslt xhtml rss atom',
}

/** As in `access.log`, `ssl_access_log` and `access.log.1`. Other logs have other formats. */
const ACCESS_LOG = /access[._-]log(?:[._-][\d._-]+)?$/

/** The name of the spec for a file, which may be gzipped. Case does not count. */
export function languageNameOf(path: string): string | undefined {
  const name = path.toLowerCase().replace(/\.gz$/, '')
  if (ACCESS_LOG.test(name)) return 'access-log'
  const extension = /\.(\w[\w+]*)$/.exec(name)?.[1] ?? ''
  return Object.keys(EXTENSIONS).find((language) => EXTENSIONS[language].split(' ').includes(extension))
}
