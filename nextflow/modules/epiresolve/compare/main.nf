include { option ; writeStubs ; writeVersions } from '../shell.nf'

process EPIRESOLVE_COMPARE {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(cohort, stageAs: 'cohort/*'), path(sheet, stageAs: 'sheet/*')

    output:
    tuple val(meta), path('*.{tsv,run.json}'), emit: results
    tuple val(meta), path('*.differences.tsv'), emit: differences, optional: true
    tuple val(meta), path('*.pattern_differences.tsv'), emit: pattern_differences, optional: true
    tuple val(meta), path('*.run.json'), emit: record
    tuple val(meta), path('*.report.html'), emit: report, optional: true
    path 'versions.yml', emit: versions
    tuple val(meta), path('*.class_differences.tsv'), emit: class_differences, optional: true
    tuple val(meta), path('*.site_differences.tsv'), emit: site_differences, optional: true
    tuple val(meta), path('*.{fractions,detections,assay}.tsv'), emit: detection, optional: true

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: meta.id
    """
    epiresolve compare \\
        ${option('from', cohort.find { part -> part.name.endsWith('.run.json') })} \\
        ${option('input', sheet)} \\
        ${option('out', prefix)} \\
        --threads ${task.cpus} \\
        ${args}

    ${writeVersions(task.process)}
    """

    stub:
    def prefix = task.ext.prefix ?: meta.id
    """
    ${writeStubs(prefix, ['differences.tsv', 'pattern_differences.tsv', 'class_differences.tsv', 'site_differences.tsv', 'run.json'])}
    ${writeVersions(task.process)}
    """
}
