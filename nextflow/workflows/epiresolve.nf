include { EPIRESOLVE_COMPARE } from '../modules/epiresolve/compare/main.nf'
include { EPIRESOLVE_ESTIMATE } from '../modules/epiresolve/estimate/main.nf'
include { EPIRESOLVE_EXTRACT } from '../modules/epiresolve/extract/main.nf'
include { EPIRESOLVE_MERGE as MERGE_COHORT ; EPIRESOLVE_MERGE as MERGE_GROUPS ; EPIRESOLVE_MERGE as MERGE_SHARDS } from '../modules/epiresolve/merge/main.nf'
include { EPIRESOLVE_RUN } from '../modules/epiresolve/run/main.nf'

def csvLine(fields) {
    return fields.collect { field -> '"' + field.replace('"', '""') + '"' }.join(',')
}

// A cohort's `sheet`, and where its groups are compared, the options of `compare`.
def studyOf(metas) {
    def study = metas.first().study
    if (!study?.columns && !study?.options) {
        return [:]
    }
    def rows = metas.collect { meta -> [meta.sample] + meta.study.columns.collect { column -> column[1] } }
    def sheet = ([['sample'] + study.columns.collect { column -> column[0] }] + rows).collect { fields -> csvLine(fields) }
    def groups = metas.collect { meta -> meta.study.group }.findAll { group -> group != null }.unique()
    return [sheet: sheet] + (study.options || groups.size() > 1 ? [compare: study.options] : [:])
}

// [meta, files] for each cohort: the samples whose BED files have the same content, in the order of `samples`.
def cohorts(samples, finished) {
    def filesOf = finished.collectEntries { meta, tables -> [meta.id, tables] }
    def panels = samples.groupBy { _meta, _bam, _index, regions -> regions.bytes.md5() }
    def whole = panels.findAll { _digest, members ->
        def missing = members.collect { member -> member[0].id }.findAll { id -> !filesOf[id] }
        if (missing) {
            log.warn("No cohort tables are written without ${missing.join(', ')}.")
        }
        !missing
    }
    return whole.collect { digest, members ->
        def bed = members.first()[3].simpleName.replaceAll(/[^\w-]/, '_')
        def id = panels.size() == 1 ? 'cohort' : "cohort.${bed}.${digest.take(8)}".toString()
        [[id: id] + studyOf(members.collect { member -> member[0] }), members.collectMany { member -> filesOf[member[0].id] }]
    }
}

// [meta, files] for each sample. Sorted, because the order in which shards finish must not undo -resume.
def shardsBySample(shards) {
    return shards
        .groupBy { meta, _tables -> meta }
        .collect { meta, group -> [meta, group.collectMany { shard -> shard[1] }.sort { table -> table.name }] }
}

// A warning would otherwise be seen only by someone who opens the task's log or run.json.
def repeatWarnings(meta, json) {
    def warnings = new groovy.json.JsonSlurper().parseText(json.getText('UTF-8')).warnings
    warnings?.each { warning -> log.warn("${meta.sample ?: meta.id}: ${warning}") }
}

workflow EPIRESOLVE {
    take:
    samples // channel of [meta, bam, index, regions]
    reference // value channel of [meta, fasta, fasta_indexes]
    exclude_sites // BED, or []
    shards // estimation tasks a sample, or 0 to do all in one task

    main:
    // A change of groups must not run the samples again.
    reads = samples.map { meta, bam, index, regions -> [meta.findAll { key, _value -> key != 'study' }, bam, index, regions] }
    if (shards > 0) {
        EPIRESOLVE_EXTRACT(reads, reference, exclude_sites)
        EPIRESOLVE_ESTIMATE(
            EPIRESOLVE_EXTRACT.out.results.flatMap { meta, tables ->
                (1..shards).collect { shard -> [meta, tables, "${shard}/${shards}".toString()] }
            }
        )
        MERGE_SHARDS(EPIRESOLVE_ESTIMATE.out.results.toList().flatMap { all -> shardsBySample(all) })
        perSample = MERGE_SHARDS.out
        sampleVersions = EPIRESOLVE_EXTRACT.out.versions.mix(EPIRESOLVE_ESTIMATE.out.versions, MERGE_SHARDS.out.versions)
    }
    else {
        EPIRESOLVE_RUN(reads, reference, exclude_sites)
        perSample = EPIRESOLVE_RUN.out
        sampleVersions = EPIRESOLVE_RUN.out.versions
    }

    // Each list is wrapped in another, since `combine` joins lists end to end.
    listed = samples.toList().map { all -> [all] }
    finished = perSample.results.toList().map { all -> [all] }
    merging = listed.combine(finished).flatMap { all, done -> cohorts(all, done) }
    MERGE_COHORT(merging.filter { meta, _tables -> meta.compare == null })
    MERGE_GROUPS(merging.filter { meta, _tables -> meta.compare != null })
    EPIRESOLVE_COMPARE(MERGE_GROUPS.out.results.join(MERGE_GROUPS.out.sheet))

    // A comparison's record holds the merge's warnings too.
    perSample.record.mix(MERGE_COHORT.out.record, EPIRESOLVE_COMPARE.out.record).subscribe { meta, json -> repeatWarnings(meta, json) }

    results = perSample.results
    multiqc = perSample.multiqc
    cohort = MERGE_COHORT.out.results.mix(MERGE_GROUPS.out.results)
    comparison = EPIRESOLVE_COMPARE.out.results
    versions = sampleVersions.mix(MERGE_COHORT.out.versions, MERGE_GROUPS.out.versions, EPIRESOLVE_COMPARE.out.versions)

    emit:
    results
    multiqc
    cohort
    versions
    comparison
}
