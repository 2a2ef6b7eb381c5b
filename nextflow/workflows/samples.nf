include { option } from '../modules/epiresolve/shell.nf'
include { bamIndex ; existingFile ; locate } from './files.nf'

// Nextflow shows what a task printed only if it fails, so warnings are kept in a file.
def readSheet(sheet) {
    return "epiresolve samples ${option('input', sheet)} --as-written > samples.json 2> messages.txt || { status=\$?; cat messages.txt >&2; exit \$status; }"
}

// Runs on the launching machine, so that a faulty sheet stops the run before a job is submitted.
process READ_SHEET {
    label 'process_single'
    executor 'local'
    cache 'deep'

    input:
    path sheet, stageAs: 'sheet/*'

    output:
    tuple path('samples.json'), path('messages.txt')

    script:
    """
    ${readSheet(sheet)}
    """

    // A stub run needs the real samples, and Nextflow 24.10.0 fails in one on a process that has no stub.
    stub:
    """
    ${readSheet(sheet)}
    """
}

// The text of a sheet that lists the files of a glob.
def sheetOf(glob) {
    def bams = files(glob.toString()).collect { bam -> existingFile('bam', bam.toUriString()) }.sort()
    if (!bams) {
        error("No file matches --bam '${glob}'.")
    }
    def bySample = bams.groupBy { bam -> bam.name.replaceFirst(/(?i)\.(bam|cram|sam(\.gz)?)$/, '') }
    def clash = bySample.find { _sample, paths -> paths.size() > 1 }
    if (clash) {
        error("${clash.value.join(' and ')} would both be the sample \"${clash.key}\". List them in an --input sheet: under one name if they are lanes of a library, and otherwise under two.")
    }
    // The path comes first, since a row that starts with # is a comment.
    def rows = bySample.collect { sample, paths -> [paths.first().toUriString(), sample] }
    return ([['bam', 'sample']] + rows)
        .collect { fields -> fields.collect { field -> '"' + field.replace('"', '""') + '"' }.join(',') + '\n' }
        .join('')
}

// [meta, bam, index, regions] for each sample, and the faults of all rows. `bam` is a list where the sample has lanes.
def findFiles(rows, sheetName, folders, defaultRegions) {
    def faults = []
    def samples = rows.collect { row ->
        def found = ['bam', 'index', 'regions'].collectEntries { column ->
            def located = [row[column] ?: []].flatten().collect { path -> locate(path, folders) }
            faults.addAll(located.findAll { each -> each.fault }.collect { each -> "${sheetName}, line ${row.line}: the ${column} file ${each.fault}." })
            [column, located.findAll { each -> each.file }.collect { each -> each.file }]
        }
        if (!row.regions && !defaultRegions) {
            faults.add("The sample \"${row.sample}\" has no regions. Give --regions, or a regions column in the sheet.")
        }
        def bam = found.bam.size() == 1 ? found.bam[0] : found.bam
        def index = found.bam.size() == 1 ? (found.index[0] ?: bamIndex(bam)) : []
        [[id: row.prefix, sample: row.sample, study: [columns: row.columns ?: [], group: row.group]], bam, index, found.regions[0] ?: defaultRegions]
    }
    return [samples: samples, faults: faults]
}

def warnOfSharedReads(samples) {
    samples
        .collectMany { meta, bam, _index, regions -> (bam instanceof List ? bam : [bam]).collect { lane -> [meta.sample, lane.toRealPath(), regions] } }
        .groupBy { _sample, lane, regions -> [lane, regions] }
        .findAll { _files, group -> group.size() > 1 }
        .each { key, group -> log.warn("The samples ${group.collect { reader -> reader[0] }.join(', ')} are all read from ${key[0]}.") }
}

// Emits the samples of a sheet or a glob, and only once all of them have passed the checks.
workflow SAMPLES {
    take:
    input
    glob
    regions

    main:
    sheet = input ? existingFile('input', input) : null
    folders = sheet ? [workflow.launchDir, sheet.parent] : [workflow.launchDir]
    sheets = sheet ? channel.of(sheet) : channel.of(sheetOf(glob)).collectFile(name: 'bams.csv')

    samples = READ_SHEET(sheets).flatMap { json, messages ->
        messages.readLines('UTF-8').findAll { line -> line.startsWith('Warning: ') }.each { line -> log.warn(line - 'Warning: ') }
        def rows = new groovy.json.JsonSlurper().parseText(json.getText('UTF-8'))
        def found = findFiles(rows, input ?: '--bam', folders, regions)
        if (found.faults) {
            error(found.faults.join('\n'))
        }
        warnOfSharedReads(found.samples)
        log.info("Samples: ${found.samples.size()}")
        found.samples
    }

    emit:
    samples
}
