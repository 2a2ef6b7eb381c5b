// One shell word, whatever characters the value holds.
def quoted(value) {
    return "'" + value.toString().replace("'", "'\\''") + "'"
}

// Nothing for null, or for the [] of an absent file. The `=` keeps a value that starts with a dash from being read as an option.
def option(name, value) {
    return value == null || (value instanceof List && value.isEmpty()) ? '' : "--${name}=${quoted(value)}"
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
