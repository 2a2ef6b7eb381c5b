include { option ; writeStubs ; writeVersions } from '../shell.nf'

process EPIRESOLVE_RUN {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(bam, stageAs: 'bam?/*'), path(index, stageAs: 'index/*'), path(regions, stageAs: 'regions/*')
    tuple val(meta2), path(fasta, stageAs: 'reference/*'), path(fasta_indexes, stageAs: 'reference/*')
    path exclude_sites, stageAs: 'excluded/*'

    output:
    tuple val(meta), path('*.{tsv,run.json}'), emit: results
    tuple val(meta), path('*.regions.tsv'), emit: regions
    tuple val(meta), path('*.patterns.tsv'), emit: patterns
    tuple val(meta), path('*.sites.tsv'), emit: sites
    tuple val(meta), path('*.counts.tsv'), emit: counts
    tuple val(meta), path('*.run.json'), emit: record
    tuple val(meta), path('*_mqc.json'), emit: multiqc
    tuple val(meta), path('*.report.html'), emit: report, optional: true
    tuple val(meta), path('*.fragments.tsv.gz'), emit: fragments, optional: true
    tuple val(meta), path('*.patterns'), emit: split, optional: true
    path 'versions.yml', emit: versions
    tuple val(meta), path('*.levels.tsv'), emit: levels
    tuple val(meta), path('*.{bedgraph,cov}'), emit: exports, optional: true

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: meta.id
    """
    epiresolve run \\
        ${option('bam', bam)} \\
        ${option('index', index)} \\
        ${option('regions', regions)} \\
        ${option('reference', fasta)} \\
        ${option('exclude-sites', exclude_sites)} \\
        ${option('variants', meta2.variants ? "reference/${meta2.variants}" : null)} \\
        ${option('sample', meta.sample ?: meta.id)} \\
        ${option('out', prefix)} \\
        --threads ${task.cpus} \\
        ${args}

    ${writeVersions(task.process)}
    """

    stub:
    def prefix = task.ext.prefix ?: meta.id
    """
    ${writeStubs(prefix, ['regions.tsv', 'sites.tsv', 'counts.tsv', 'run.json', 'patterns.tsv', 'levels.tsv', 'epiresolve_mqc.json'])}
    ${writeVersions(task.process)}
    """
}
