/** The headings of a changelog in other languages: the unreleased section, and the groups for these kinds of change. */
const KINDS = ["feat", "change", "deprecate", "remove", "fix", "security"];

/** The first spelling of each is the one that is written. */
const LANGUAGES = [
  "Unveröffentlicht|Nicht veröffentlicht; Hinzugefügt|Neu|Neue Funktionen; Geändert|Änderungen; Veraltet; Entfernt; Behoben|Fehlerbehebungen|Korrigiert; Sicherheit",
  "Non publié; Ajouté|Ajouts|Nouveautés; Modifié|Changé|Modifications; Déprécié|Obsolète; Supprimé|Retiré; Corrigé|Corrections; Sécurité",
  "Sin publicar|No publicado; Añadido|Agregado|Novedades; Cambiado|Cambios; Obsoleto; Eliminado; Corregido|Arreglado|Correcciones; Seguridad",
  "Não publicado|Não lançado; Adicionado; Modificado|Alterado; Obsoleto|Descontinuado; Removido; Corrigido|Correções; Segurança",
  "Non rilasciato; Aggiunto; Modificato; Deprecato; Rimosso; Corretto|Risolto; Sicurezza",
  "Niet uitgebracht; Toegevoegd; Gewijzigd; Verouderd; Verwijderd; Opgelost; Beveiliging",
  "Niewydane|Nieopublikowane; Dodane|Dodano; Zmienione|Zmieniono; Przestarzałe; Usunięte|Usunięto; Naprawione|Naprawiono|Poprawione; Bezpieczeństwo",
  "Не выпущено|Неопубликовано; Добавлено; Изменено; Устарело; Удалено; Исправлено|Исправления; Безопасность",
  "未发布|未發布|未發佈; 新增|添加|新功能|新特性; 变更|更改|修改|變更; 弃用|废弃|棄用; 移除|删除; 修复|修復|问题修复; 安全",
  "未リリース; 追加|新機能; 変更; 非推奨; 削除; 修正|バグ修正; セキュリティ",
  "미출시|미배포; 추가|추가됨; 변경|변경됨; 지원 중단; 제거|제거됨; 수정|수정됨|버그 수정; 보안",
].map((row) => row.split("; ").map((names) => names.split("|")));

const isAmong = (name: string, spellings: readonly string[]): boolean =>
  spellings.some((spelling) => spelling.toLowerCase() === name.toLowerCase());

export function isUnreleasedAbroad(name: string): boolean {
  return LANGUAGES.some(([names]) => isAmong(name, names!));
}

export function kindAbroad(name: string): string | undefined {
  return KINDS.find((_, index) => LANGUAGES.some((language) => isAmong(name, language[index + 1]!)));
}

/** What a kind of change is called in the language of these headings. */
export function nameAbroad(kind: string, headings: readonly string[]): string | undefined {
  const language = LANGUAGES.find((own) => headings.length > 0 && headings.every((name) => isAmong(name, own.flat())));
  return KINDS.includes(kind) ? language?.[KINDS.indexOf(kind) + 1]![0] : undefined;
}
