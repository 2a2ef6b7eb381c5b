// One shell word, whatever characters the value holds.
def quoted(value) {
    return "'" + value.toString().replace("'", "'\\''") + "'"
}

// Once for each item of a list, and not for null. The `=` keeps a value that starts with a dash from being read as an option.
def option(name, value) {
    def values = value instanceof List ? value : (value == null ? [] : [value])
    return values.collect { item -> "--${name}=${quoted(item)}" }.join(' ')
}

def writeVersions(processName) {
    return "printf '\"%s\":\\n    epiresolve: %s\\n' ${quoted(processName)} \"\$(epiresolve --version)\" > versions.yml"
}

// Stand-ins for the files of one prefix, for -stub-run. Those in JSON can be parsed.
def writeStubs(prefix, suffixes) {
    return suffixes
        .collect { suffix -> "echo ${suffix.endsWith('.json') ? '{}' : '-n'} > ${quoted("${prefix}.${suffix}")}" }
        .join('; ')
}
