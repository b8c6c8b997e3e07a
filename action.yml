name: git-journal
description: Checks a pull request's commits or title, or proposes, makes and publishes a release.
branding:
  icon: book-open
  color: green

inputs:
  command:
    description: check-commits, check-title or release. With none, the action only puts git-journal on the PATH.
    default: ""
  version:
    description: For release. auto, major, minor, patch, stable or a version.
    default: auto
  dry-run:
    description: For release. With true, it gives the plan as outputs and changes nothing.
    default: "false"
  push:
    description: For release. With false, the commit and the tags stay in the checkout.
    default: "true"
  pr:
    description: For release. With true, it keeps a pull request up to date with the coming release, and commits nothing else.
    default: "false"
  publish:
    description: For release. With true, it runs the publish commands and makes a release on the forge for each tag.
    default: "false"
  token:
    description: For pr and publish. Git pushes with the checkout's token, and not with this one.
    default: ${{ github.token }}
  args:
    description: More options, such as --workspaces. They are split at white space, and no shell reads them.
    default: ""
  working-directory:
    description: The folder of the checkout.
    default: .

outputs:
  released:
    description: true if a release was made, and false if none was due, it was only proposed, or the run was dry.
    value: ${{ steps.run.outputs.released }}
  due:
    description: true if the plan has a release, in a dry run too.
    value: ${{ steps.run.outputs.due }}
  plan:
    description: The plan as JSON, with every package's release and the files that change.
    value: ${{ steps.run.outputs.plan }}
  version:
    description: The version of the plan's first release.
    value: ${{ steps.run.outputs.version }}
  tag:
    description: The tag of the plan's first release.
    value: ${{ steps.run.outputs.tag }}
  notes:
    description: The notes of the plan's first release, in Markdown.
    value: ${{ steps.run.outputs.notes }}
  url:
    description: The page of the plan's first release, once it is published.
    value: ${{ steps.run.outputs.url }}
  packages:
    description: A JSON object with each release of the plan under its package's name, or under "." for the repository.
    value: ${{ steps.run.outputs.packages }}
  paths:
    description: The folders of the plan's releases as a JSON list, such as for a matrix.
    value: ${{ steps.run.outputs.paths }}
  pr:
    description: The number of the release pull request that is open, or empty.
    value: ${{ steps.run.outputs.pr }}

runs:
  using: composite
  steps:
    # Built from the action's own files, it is the version that `uses:` names, and nothing in the checkout has a say.
    - name: Build git-journal
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        if [ ! -e dist/action.cjs ]; then
          npm ci --ignore-scripts --include=dev --no-audit --no-fund
          npm run --silent build
        fi
    - name: Run git-journal
      id: run
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: node "$GITHUB_ACTION_PATH/dist/action.cjs"
      env:
        INPUT_COMMAND: ${{ inputs.command }}
        INPUT_VERSION: ${{ inputs.version }}
        INPUT_DRY_RUN: ${{ inputs.dry-run }}
        INPUT_PUSH: ${{ inputs.push }}
        INPUT_PR: ${{ inputs.pr }}
        INPUT_PUBLISH: ${{ inputs.publish }}
        INPUT_TOKEN: ${{ inputs.token }}
        INPUT_ARGS: ${{ inputs.args }}
