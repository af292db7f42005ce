# shellcheck shell=bash
# Functions that give a script a Node.js which can build, lint and test the editor. The machine's own is never changed.

# node_fits VERSION: whether a version such as v20.19.0 meets the "engines" of Vite, Vitest and ESLint: ^20.19 || ^22.13 || >=24.
node_fits() {
  [[ $1 =~ ^v([0-9]+)\.([0-9]+)\. ]] || return 1
  local major=${BASH_REMATCH[1]} minor=${BASH_REMATCH[2]}
  ((major == 20 && minor >= 19 || major == 22 && minor >= 13 || major >= 24))
}

# use_node FOLDER: installs Node.js and npm into the folder and puts them first on PATH, unless those on PATH fit. Any npm can fetch them.
use_node() {
  local folder=$1 platform
  if node_fits "$(node --version 2>/dev/null)"; then
    return
  fi

  platform=$(node --print 'process.platform + "-" + process.arch')
  npm install --prefix "$folder" --no-save --no-audit --no-fund --loglevel=error "node-$platform@22.24.0" npm@11.21.3
  export PATH="$folder/node_modules/.bin:$PATH"
  node_fits "$(node --version)"
}
