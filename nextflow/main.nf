#!/usr/bin/env nextflow

include { EPIRESOLVE } from './workflows/epiresolve.nf'
include { existingFile ; fastaIndexes } from './workflows/files.nf'
include { checkParameters ; helpText ; taskOptions } from './workflows/parameters.nf'
include { SAMPLES } from './workflows/samples.nf'

workflow {
    if (params.help.toString() != 'false') {
        println(helpText())
    }
    else {
        checkParameters(params, args)
        def fasta = existingFile('reference', params.reference)
        def regions = params.regions ? existingFile('regions', params.regions) : null
        def excluded = params.exclude_sites ? existingFile('exclude_sites', params.exclude_sites) : []

        def options = taskOptions(params.extract_args, params.estimate_args)
        def samples = SAMPLES(params.input, params.bam, regions).map { meta, bam, index, bed ->
            [meta + [options: options, study: meta.study + [options: params.compare_args]], bam, index, bed]
        }
        def vcf = params.variants ? [existingFile('variants', params.variants)] : []
        def reference = channel.value([[id: 'reference'] + (vcf ? [variants: vcf[0].name] : [:]), fasta, fastaIndexes(fasta) + vcf])
        EPIRESOLVE(samples, reference, excluded, (params.shards ?: 0) as int)

        EPIRESOLVE.out.versions
            .map { versions -> versions.text }
            .unique()
            .collectFile(name: 'versions.yml', storeDir: "${params.outdir}/pipeline_info", sort: true, cache: false)
    }
}
