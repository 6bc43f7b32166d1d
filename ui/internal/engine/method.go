package engine

// Method is how the estimators do under some settings.
type Method struct{}

type methods struct{}

func (e *Engine) keepMethod(*Snapshot) { _ = e.methods }
