// Files are looked for here, not in a task, because a container sees only the files that were staged for it.

// The file that a path names, tried in each of `folders` if it is relative: either [file: ...] or [fault: ...].
def locate(path, folders) {
    def text = path.toString()
    def candidates = text.contains('://') ? [file(text, glob: false)] : folders.collect { folder -> folder.resolve(text) }
    def found = candidates.findAll { candidate -> candidate.exists() && !candidate.isDirectory() }
    if (!found) {
        return [fault: "\"${text}\" does not exist. Correct the path"]
    }
    if (found.size() > 1 && found.first().toRealPath() != found.last().toRealPath()) {
        return [fault: "\"${text}\" could be ${found.join(' or ')}. Give the full path"]
    }
    // Nextflow's staging commands escape spaces, quotes and the like, but leave these to the shell.
    if (found.first().toString() =~ /[$*?\[{\t\n]/) {
        return [fault: "\"${found.first()}\" has one of \$ * ? [ { or a tab in its path, which Nextflow cannot stage safely. Rename it or link to it"]
    }
    return [file: found.first()]
}

def existingFile(parameter, path) {
    def located = locate(path, [workflow.launchDir])
    if (located.fault) {
        error("The --${parameter} file ${located.fault}.")
    }
    return located.file
}

def siblings(path, names) {
    return names.collect { name -> path.resolveSibling(name.toString()) }.findAll { sibling -> sibling.exists() }
}

def fastaIndexes(fasta) {
    return siblings(fasta, ["${fasta.name}.fai", "${fasta.name}.gzi"])
}

// The newest index beside a BAM, as the command line would choose, or [].
def bamIndex(bam) {
    def stems = [bam.name, bam.name.replaceFirst(/(?i)\.bam$/, '')]
    def found = siblings(bam, stems.collectMany { stem -> ["${stem}.bai", "${stem}.csi"] })
    return found ? found.max { index -> index.lastModified() } : []
}
