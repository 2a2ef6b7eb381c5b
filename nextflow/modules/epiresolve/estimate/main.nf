include { option ; writeStubs ; writeVersions } from '../shell.nf'

process EPIRESOLVE_ESTIMATE {
    tag "${meta.id}${shard ? ' ' + shard.replace('/', ' of ') : ''}"
    label 'process_low'

    input:
    tuple val(meta), path(extraction, stageAs: 'extraction/*'), val(shard)

    output:
    tuple val(meta), path('*.{tsv,run.json}'), emit: results
    tuple val(meta), path('*.regions.tsv'), emit: regions
    tuple val(meta), path('*.patterns.tsv'), emit: patterns
    tuple val(meta), path('*.sites.tsv'), emit: sites
    tuple val(meta), path('*.counts.tsv'), emit: counts
    tuple val(meta), path('*.run.json'), emit: record
    tuple val(meta), path('*_mqc.json'), emit: multiqc, optional: true
    tuple val(meta), path('*.report.html'), emit: report, optional: true
    tuple val(meta), path('*.patterns'), emit: split, optional: true
    path 'versions.yml', emit: versions
    tuple val(meta), path('*.levels.tsv'), emit: levels
    tuple val(meta), path('*.{bedgraph,cov}'), emit: exports, optional: true

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: (shard ? "${meta.id}.shard${shard.replace('/', 'of')}" : meta.id)
    """
    epiresolve estimate \\
        --from extraction/*.run.json \\
        ${option('shard', shard)} \\
        ${option('out', prefix)} \\
        --threads ${task.cpus} \\
        ${args}

    ${writeVersions(task.process)}
    """

    stub:
    def prefix = task.ext.prefix ?: (shard ? "${meta.id}.shard${shard.replace('/', 'of')}" : meta.id)
    """
    ${writeStubs(prefix, ['regions.tsv', 'sites.tsv', 'counts.tsv', 'run.json', 'patterns.tsv', 'levels.tsv'] + (shard ? [] : ['epiresolve_mqc.json']))}
    ${writeVersions(task.process)}
    """
}
