export interface FullTextPlan {
  readonly kind: 'contains';
}
