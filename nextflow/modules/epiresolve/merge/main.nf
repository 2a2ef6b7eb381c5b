include { option ; quoted ; writeStubs ; writeVersions } from '../shell.nf'

def writeSheet(meta) {
    return meta.sheet ? "printf '%s\\n' ${meta.sheet.collect { line -> quoted(line) }.join(' ')} > sheet.csv" : ''
}

process EPIRESOLVE_MERGE {
    tag "${meta.id}"
    label 'process_single'

    input:
    tuple val(meta), path(parts, stageAs: 'parts/*')

    output:
    tuple val(meta), path('*.{tsv,run.json}'), emit: results
    tuple val(meta), path('*.regions.tsv'), emit: regions
    tuple val(meta), path('*.patterns.tsv'), emit: patterns
    tuple val(meta), path('*.sites.tsv'), emit: sites
    tuple val(meta), path('*.counts.tsv'), emit: counts
    tuple val(meta), path('*.run.json'), emit: record
    tuple val(meta), path('*.{methylation,epsilon,depth}.tsv'), emit: matrices, optional: true
    tuple val(meta), path('*.frequencies.tsv'), emit: frequencies, optional: true
    tuple val(meta), path('sheet.csv'), emit: sheet, optional: true
    tuple val(meta), path('*_mqc.json'), emit: multiqc, optional: true
    tuple val(meta), path('*.report.html'), emit: report, optional: true
    path 'versions.yml', emit: versions
    tuple val(meta), path('*.levels.tsv'), emit: levels
    tuple val(meta), path('*.methylated_share.tsv'), emit: methylated_share, optional: true
    tuple val(meta), path('*.{bedgraph,cov}'), emit: exports, optional: true

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: meta.id
    def records = parts.findAll { part -> part.name.endsWith('.run.json') }
    """
    ${writeSheet(meta)}
    epiresolve merge \\
        ${records.collect { path -> quoted(path) }.join(' ')} \\
        ${option('input', meta.sheet ? 'sheet.csv' : null)} \\
        ${option('out', prefix)} \\
        --threads ${task.cpus} \\
        ${args}

    ${writeVersions(task.process)}
    """

    stub:
    def prefix = task.ext.prefix ?: meta.id
    """
    ${writeSheet(meta)}
    ${writeStubs(prefix, ['regions.tsv', 'sites.tsv', 'counts.tsv', 'run.json', 'patterns.tsv', 'levels.tsv'])}
    ${writeVersions(task.process)}
    """
}
