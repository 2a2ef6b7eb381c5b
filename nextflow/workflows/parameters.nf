def helpText() {
    return file("${moduleDir}/../assets/help.txt", glob: false).text
}

// Nextflow accepts any parameter, so `--mode slow` would otherwise give the tables of the fast mode without a word.
def checkNames(names) {
    def known = helpText().findAll(/(?m)^  --(\w+)/) { _match, name -> name } + 'help'
    def typed = workflow.commandLine.findAll(/\s['"]?--([\w.-]+)/) { _match, name -> plainName(name) }
    def unknown = names.findAll { name -> !(name in known) }.unique { name -> plainName(name) }
    def mistyped = unknown.findAll { name -> plainName(name) in typed }
    def advice = "Options of epiresolve itself go in --extract_args='...', --estimate_args='...' or --compare_args='...'. See --help."
    if (mistyped) {
        error("Unknown parameter: ${mistyped.join(', ')}. ${advice}")
    }
    // A site's configuration may set parameters for other pipelines.
    if (unknown) {
        log.warn("Parameters that have no effect here: ${unknown.join(', ')}. ${advice}")
    }
}

// Nextflow turns --min-mapq into minMapq.
def plainName(name) {
    return name.replace('-', '').toLowerCase()
}

def holdsResults(outdir) {
    def folder = file("${outdir}/samples", glob: false)
    def paths = []
    // 26.04 deprecates listFiles(), and earlier releases lack listDirectory().
    if (folder.isDirectory()) {
        folder.eachFile { path -> paths.add(path) }
    }
    return paths.any { path -> path.name.endsWith('.tsv') && path.size() > 0 }
}

// Text that changes whenever an `ext.args` may have. Before 26.04, the strict parser's -resume overlooks such a change,
// but never one of an input. Those releases use that parser only if the variable asks for it.
def taskOptions(extractArgs, estimateArgs) {
    def configs = System.getenv('NXF_SYNTAX_PARSER') == 'v2' ? workflow.configFiles.collect { path -> path.text } : []
    def digests = configs.findAll { text -> text =~ /\bext\b/ }.collect { text -> text.md5() }
    return ([extractArgs, estimateArgs] + digests).join(' ')
}

def checkParameters(given, positional) {
    def names = given.keySet().toList()
    checkNames(names)

    // Nextflow gives `true` to a parameter that is followed by nothing, or by something that starts with a dash.
    def bare = names.find { name -> given[name].toString() == 'true' && helpText().contains("  --${name}") }
    if (bare) {
        error("--${bare} needs a value. Write --${bare}='VALUE' if the value starts with a dash.")
    }
    if (!given.input == !given.bam) {
        error("Give either --input samplesheet.csv or --bam 'folder/*.bam'. See --help.")
    }
    // The shell spreads an unquoted glob over several arguments, of which --bam gets only the first.
    // Nextflow itself adds the argument `true` after -stub-run.
    def stray = positional.find { argument -> argument != 'true' }
    if (stray) {
        error("Unexpected argument: ${stray}. Put a glob in quotes, as in --bam 'folder/*.bam'.")
    }
    if (given.compare_args && !given.input) {
        error('--compare_args needs --input, a sheet that has the groups.')
    }
    if (!given.reference) {
        error('Give --reference, the FASTA that the reads were aligned to.')
    }
    if (given.shards != null && !(given.shards.toString() ==~ /[1-9]\d{0,3}/)) {
        error("--shards must be a whole number from 1 to 9999, not ${given.shards}.")
    }
    if (given.shards && given.estimate_args.contains('--split-regions')) {
        error('--split-regions does not go with --shards, because merged shards are not split again. Leave one out.')
    }
    if (workflow.stubRun && holdsResults(given.outdir)) {
        error("-stub-run would replace the results in ${given.outdir} with empty files. Give another --outdir.")
    }
    if (workflow.containerEngine && !workflow.container) {
        error("The ${workflow.containerEngine} profile needs --container. Build the image from nextflow/Dockerfile.")
    }
}
