export { keepAChangelogRenderer as githubRenderer } from "./keepachangelog";
